using Microsoft.AspNetCore.HttpOverrides;

namespace Stickle.Hybridly.Tests;

public class DialogTests
{
    [Fact]
    public async Task A_dialog_lies_over_the_current_page_or_else_over_its_base()
    {
        await using var site = await Site.StartAsync(Map);
        var visitor = site.Visit();

        var direct = (await visitor.LoadAsync("dialog?over=~/open/base")).Payload;

        var key = (string)direct["dialog"]!["key"]!;
        direct.Is($$"""
            { 'view': { 'component': 'base', 'deferred': ['slow'],
                        'properties': { 'path': '/open/base', 'errors': {}, 'flash': {} } },
              'dialog': { 'component': 'dialog', 'properties': { 'path': '/dialog' }, 'key': '{{key}}',
                          'baseUrl': '/app/open/base', 'redirectUrl': '/app/open/base' },
              'url': '/app/dialog?over=~/open/base', 'version': null }
            """);
        Assert.Equal(("list", "/app/open/list?a=1"), await BehindAsync("", "Referer: /app/open/list?a=1"));
        Assert.Equal((
            "list", "/app/open/list"), await BehindAsync("", "Referer: /app/dialog", "x-hybrid-dialog-redirect: /app/open/list"));
        Assert.Equal(("base", "/app/open/base"), await BehindAsync("", "Referer: /app/dialog?over=~/open/list"));
        Assert.Equal(("base", "/app/open/base"), await BehindAsync("", "Referer: /app/missing"));
        Assert.Equal(("base", "/app/open/base"), await BehindAsync("&always=true", "Referer: /app/open/list"));
        Assert.Equal((null, "/app/open/list"), await BehindAsync("&preserve=true", "Referer: /app/open/list"));
        Assert.Equal(("base", "/app/open/base"), await BehindAsync("&preserve=true"));

        var reload = await visitor.GetAsync(
            "dialog?over=~/open/base",
            $"x-hybrid-dialog-key: {key}",
            "x-hybrid-partial-component: base",
            "x-hybrid-only-data: [\"slow\"]");
        reload.Properties.Is("{ 'slow': 1, 'errors': {} }");
        Assert.Equal(key, (string?)reload.Payload["dialog"]!["key"]);

        async Task<(string?, string?)> BehindAsync(string query, params string[] headers)
        {
            var payload = (await visitor.GetAsync("dialog?over=~/open/base" + query, headers)).Payload;
            return ((string?)payload["view"]?["component"], (string?)payload["dialog"]!["redirectUrl"]);
        }
    }

    [Fact]
    public async Task A_dialog_shows_no_page_that_the_user_may_not_see_or_that_is_not_local()
    {
        await using var site = await Site.StartAsync(Map);
        var (member, admin) = (await site.VisitAsync("member"), await site.VisitAsync("admin"));
        string[] guarded = ["/app/by-policy", "/app/by-middleware", "/app/by-filter", "/app/by-handler"];
        string[] foreign = ["http://localhost:1/app/open/base", "//localhost:1/app/open/base", "/open/base", "/app/other/group"];

        foreach (var url in guarded.Concat(foreign))
        {
            var direct = await member.LoadAsync($"dialog?over={url}");
            var claimed = await member.GetAsync("dialog?over=/app/missing", $"x-hybrid-dialog-redirect: {url}");

            Assert.All([direct, claimed], answer =>
            {
                Assert.Equal((200, null), answer.Redirect);
                answer.Payload["view"].Is(
                    "{ 'component': 'hybridly::blank', 'deferred': [], 'properties': { 'errors': {}, 'flash': {} } }");
                answer.Payload["dialog"]!["redirectUrl"].Is("'/app'");
            });
            Assert.Equal(
                guarded.Contains(url) ? "secret" : "hybridly::blank",
                (string?)(await admin.LoadAsync($"dialog?over={url}")).Payload["view"]!["component"]);
        }
    }

    [Fact]
    public async Task Behind_a_proxy_the_base_page_sees_the_same_client_and_path_base()
    {
        await using var site = await Site.StartAsync(
            app =>
            {
                var pages = app.MapHybridly();
                pages.MapGet("/dialog", () => Hybrid.View("dialog").AsDialog("~/base"));
                pages.MapGet("/base", (HttpContext http) =>
                    Hybrid.View("base", new { seen = $"{http.Connection.RemoteIpAddress} {http.Request.PathBase}" }));
            },
            first: app => app.UseForwardedHeaders(
                new() { ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedPrefix }));

        var answer =
            await site.Visit().LoadAsync("dialog", "X-Forwarded-For: 127.0.0.3, 127.0.0.2", "X-Forwarded-Prefix: /outer");

        answer.Properties["seen"].Is("'127.0.0.2 /outer/app'");
    }

    [Fact]
    public async Task The_page_behind_a_dialog_is_marked_as_replayed_and_no_caller_can_claim_that()
    {
        await using var site = await Site.StartAsync(app =>
        {
            var pages = app.MapHybridly();
            pages.MapGet("/dialog", () => Hybrid.View("dialog").AsDialog("~/base"));
            pages.MapGet("/base", (HttpRequest request) =>
                Hybrid.View("base", new { replayed = request.Headers.ContainsKey("x-hybrid-replay") }));
        });

        (await site.Visit().LoadAsync("dialog")).Properties["replayed"].Is("true");
        (await site.Visit().LoadAsync("base", "x-hybrid-replay: true")).Properties["replayed"].Is("false");
    }

    private static void Map(WebApplication app)
    {
        app.Use((http, next) =>
            http.Request.Path == "/by-middleware" && !IsAdmin(http) ? Results.StatusCode(403).ExecuteAsync(http) : next(http));
        app.MapHybridly("/other", _ => { }).MapGet("/group", () => Hybrid.View("secret"));

        var pages = app.MapHybridly();
        pages.MapGet("/by-policy", () => Hybrid.View("secret")).RequireAuthorization("admin");
        pages.MapGet("/by-middleware", () => Hybrid.View("secret"));
        pages.MapGet("/by-handler", (HttpContext http) => IsAdmin(http) ? Hybrid.View("secret") : Results.Forbid());
        pages.MapGet("/by-filter", () => Hybrid.View("secret"))
            .AddEndpointFilter((call, next) => IsAdmin(call.HttpContext) ? next(call) : new(Results.NotFound()));
        pages.MapGet("/open/{name}", (string name, IHttpContextAccessor current) => Hybrid.View(
            name, new { path = Hybrid.Lazy(() => current.HttpContext!.Request.Path.Value), slow = Hybrid.Deferred(() => 1) }));
        pages.MapGet("/dialog", (string over, bool? always, bool? preserve, IHttpContextAccessor current) =>
            Hybrid.View("dialog", new { path = Hybrid.Deferred(() => current.HttpContext!.Request.Path.Value) })
                .AsDialog(over, always == true, preserve == true))
            .WithHybridly(options => options.RootView = page => new(
                page.HttpContext.RequestServices.GetRequiredService<IHttpContextAccessor>().HttpContext == page.HttpContext
                    ? page.Body
                    : "The base page took the accessor from the dialog's request."));

        static bool IsAdmin(HttpContext http) => http.User.Identity?.Name == "admin";
    }
}

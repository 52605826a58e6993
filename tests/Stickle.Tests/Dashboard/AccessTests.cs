using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Stickle.Tests.Dashboard;

public partial class AccessTests
{
    private const string Draft = """{"name": "Rich", "filter": {"number": "spend", "greaterThan": 15}}""";

    private static readonly string[] Tracking =
        ["stickle.js", "collect", .. "alias batch group identify page screen track".Split(' ').Select(call => $"v1/{call}")];

    [Theory]
    [InlineData("Development", "none", 403), InlineData("Production", "none", 403), InlineData("Production", "fallback", 302)]
    [InlineData("Development", "policy", 302)]
    public async Task Every_mapped_route_but_those_for_tracking_is_closed_to_an_anonymous_remote_caller(
        string environment, string rule, int refusal)
    {
        await using var site = await Site.StartAsync(
            Db.Sqlite,
            app => _ =
                rule == "policy" ? app.MapStickle("/ops/people").RequireAuthorization("Staff") : app.MapStickle("/ops/people"),
            builder => builder.Services.AddAuthorization(
                options => options.FallbackPolicy = rule == "fallback" ? options.DefaultPolicy : null),
            environment: environment);
        var routes = RoutesOf(site);
        var guarded = routes.FindAll(route => !route.IsTracking);

        Assert.Empty(
            Tracking.Except(routes.Where(route => route.IsTracking).Select(route => route.Path["/ops/people/".Length..])));
        Assert.All(routes.Where(
            route => route.IsTracking), route => Assert.Matches("^/ops/people/(stickle.js|collect|v1/[a-z]+)$", route.Path));
        Assert.Contains(guarded, route => route.Path.Contains("/_hybridly/files/"));
        foreach (var (method, path, _) in guarded)
        {
            var answer =
                await site.CallAsync($"{method} /app{path}", method is "GET" or "HEAD" ? null : "{}", headers: Site.Remote);

            // The cookie handler sends a page to the sign-in, and answers 401 where a route takes JSON.
            Assert.Equal((method, path, refusal), (method, path, answer.Status == 401 ? 302 : answer.Status));
        }

        // A fallback policy lets in every customer, so it opens nothing.
        var customer = await site.SignedInAsync("customer");
        Assert.Equal(rule == "policy" ? 302 : 403, (
            await site.CallAsync("GET /ops/people/api/models", null, customer, Site.Remote)).Status);
        Assert.Equal(200, (await site.CallAsync("GET /ops/people/stickle.js", headers: Site.Remote)).Status);
    }

    [Fact]
    public async Task With_no_policy_only_a_direct_loopback_request_in_development_is_served()
    {
        await using var site = await Site.StartAsync(Db.Sqlite);
        string[] indirect = [Site.Remote, "X-Forwarded-For: 127.0.0.1", "Forwarded: for=127.0.0.1", "Host: shop.example"];

        Assert.Equal(200, (await site.CallAsync("GET models")).Status);
        foreach (var header in indirect)
        {
            Assert.Equal(403, (await site.CallAsync("GET models", headers: header)).Status);
        }

        await using var deployed = await Site.StartAsync(Db.Sqlite, environment: "Production");
        var call = await deployed.CallAsync("GET models");
        var page = await deployed.CallAsync("GET /stickle/live", headers: "Accept: text/html");
        Assert.Equal(
            [(403, "application/problem+json"), (403, "text/plain")],
            new[] { call, page }.Select(answer => (answer.Status, answer.Response.Content.Headers.ContentType!.MediaType!)));
        Assert.Contains("app.MapStickle().RequireAuthorization(", page.Text);
        Assert.Equal(page.Text, (string?)call.Json["detail"]);
    }

    [Fact]
    public async Task A_viewer_can_query_but_only_an_editor_with_a_token_can_change_anything()
    {
        await using var site = await Site.StartAsync(Db.Sqlite, Map, Configure);
        var (viewer, editor) = (await site.SignedInAsync("support"), await site.SignedInAsync("admin"));
        string[] looking = ["/api/person/query", "/explain", "/refine/blueprints", "/refine/count", "/api/1"];
        var changing = RoutesOf(site)
            .FindAll(route => route is { IsTracking: false, Method: not ("GET" or "HEAD") } && !looking.Any(route.Path.EndsWith));
        var (viewers, editors) = (await TokenAsync(viewer), await TokenAsync(editor));

        Assert.Contains(("DELETE", "/stickle/person/profile", false), changing);
        Assert.Contains(("POST", "/stickle/refine/filters/1/stored", false), changing);
        foreach (var (method, path, _) in changing)
        {
            var withoutRight = await site.CallAsync($"{method} {path}", Draft, viewer, viewers);
            var withoutToken = await site.CallAsync($"{method} {path}", Draft, editor);
            Assert.Equal((path, 403, 400), (path, withoutRight.Status, withoutToken.Status));
            Assert.Contains("token", withoutToken.Text);
        }

        Assert.Equal(
            200, (await site.CallAsync("POST person/query", "{}", viewer, Site.Remote, "X-Forwarded-For: 192.0.2.7")).Status);
        Assert.Equal(400, (await site.CallAsync("POST person/segments", Draft, editor, viewers)).Status);
        Assert.Equal(201, (await site.CallAsync("POST person/segments", Draft, editor, editors, Site.Remote)).Status);
        Assert.Equal(302, (await site.CallAsync("GET models")).Status);

        async Task<string> TokenAsync(HttpClient client)
        {
            var token = (await site.CallAsync("GET antiforgery", client: client)).Json;
            return $"{token["header"]}: {token["token"]}";
        }

        static void Map(WebApplication app)
        {
            app.MapStickle().RequireAuthorization("Staff");
        }

        static void Configure(WebApplicationBuilder builder)
        {
            builder.Services.AddStickle<SiteDb>(options => options.Dashboard.ChangePolicy = "Admins");
        }
    }

    [Fact]
    public async Task An_app_that_allows_anyone_opens_every_route_even_in_production()
    {
        await using var site =
            await Site.StartAsync(Db.Sqlite, app => app.MapStickle().AllowAnonymous(), environment: "Production");

        var page = await site.CallAsync("GET /stickle/status", headers: Site.Remote);
        var script = await site.CallAsync($"GET {Script().Match(page.Text).Value}", headers: Site.Remote);

        Assert.Equal((200, 200), (page.Status, script.Status));
    }

    private static List<(string Method, string Path, bool IsTracking)> RoutesOf(Site site) =>
    [
        .. from endpoint in site.Get<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
           let path = Parameter().Replace(endpoint.RoutePattern.RawText!.Replace("{model}", "person"), "1")
           where path != "/sign-in/1"
           from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]
           select (method, path, endpoint.Metadata.GetMetadata<IAllowAnonymous>() is not null),
    ];

    [GeneratedRegex(@"\{[^}]+\}")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"/stickle/_hybridly/files/[^""]+\.js")]
    private static partial Regex Script();
}

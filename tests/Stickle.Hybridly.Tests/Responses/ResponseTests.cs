namespace Stickle.Hybridly.Tests;

public class ResponseTests
{
    [Fact]
    public async Task A_view_is_a_document_at_first_and_json_to_the_client_and_caches_keep_the_two_apart()
    {
        await using var site = await Site.StartAsync(app => app.MapHybridly("", options => options.Version = "7")
            .MapGet("/users", () => Hybrid.View("users.index", new { FullName = "Ada", State = Condition.BrandNew })));

        var (first, next) = (await site.Visit().LoadAsync("users?a=1"), await site.Visit().GetAsync("users?a=1"));

        Assert.StartsWith("<!DOCTYPE html>", first.Text);
        Assert.Equal((null, "true"), (first.Header("x-hybrid"), next.Header("x-hybrid")));
        Assert.All([first, next], answer =>
        {
            Assert.Equal("x-hybrid", answer.Header("Vary"));
            answer.Payload.Is("""
                { 'view': { 'component': 'users.index', 'deferred': [],
                            'properties': { 'fullName': 'Ada', 'state': 'brandNew', 'errors': {}, 'flash': {} } },
                  'dialog': null, 'url': '/app/users?a=1', 'version': '7' }
                """);
        });
    }

    [Fact]
    public async Task A_stale_version_sends_a_read_to_its_own_address_and_lets_a_write_through()
    {
        await using var site = await Site.StartAsync(app => app.MapHybridly("", options => options.Version = "7")
            .Map("/users", () => Hybrid.View("users.index")));
        var visitor = site.Visit();

        Assert.Equal((409, "/app/users?q=%C3%A9"), (await visitor.GetAsync("users?q=é", "x-hybrid-version: 6")).Redirect);
        Assert.Equal(200, (await visitor.GetAsync("users", "x-hybrid-version: 7")).Status);
        Assert.Equal(200, (await visitor.PostAsync("users", new { }, "x-hybrid-version: 6")).Status);
    }

    [Fact]
    public async Task Redirects_take_the_form_that_the_caller_can_follow()
    {
        await using var site = await Site.StartAsync(app =>
        {
            var pages = app.MapHybridly("/in").DisableAntiforgery();
            pages.Map("/plain", () => Results.Redirect("~/in/users"));
            pages.Map("/internal", () => Hybrid.Redirect("~/in/é"));
            pages.Map("/away", () => Results.Redirect("http://localhost:1/"));
            pages.Map("/external", (bool? tab) => Hybrid.External("~/help", newTab: tab == true));
            pages.Map("/back", Hybrid.Back);
            pages.Map("/properties", () => Hybrid.Properties(new { count = 1 }));
            pages.Map("/private", () => Hybrid.View("private")).RequireAuthorization();
        });
        var visitor = site.Visit();

        Assert.Equal(
            (303, "/app/in/users"), (await visitor.SendAsync(HttpMethod.Put, "in/plain", null, "x-hybrid: true")).Redirect);
        Assert.Equal((303, "/app/in/%C3%A9"), (await visitor.PostAsync("in/internal", new { })).Redirect);
        Assert.Equal((409, "http://localhost:1/"), (await visitor.GetAsync("in/away")).Redirect);
        Assert.Equal((409, "/app/help"), (await visitor.GetAsync("in/external")).Redirect);
        Assert.Equal("new-tab", (await visitor.GetAsync("in/external?tab=true")).Header("x-hybrid-external-target"));
        Assert.Equal((303, "/app/help"), (await visitor.LoadAsync("in/external")).Redirect);
        Assert.Equal((303, "/app/in"), (await visitor.LoadAsync("in/properties")).Redirect);
        Assert.Equal((303, "/app/in/x?y=1"), (await visitor.GetAsync("in/back", "Referer: /app/in/x?y=1")).Redirect);
        string[] foreign = ["http://localhost:1/app/x", "//localhost:1/app", "/\\localhost:1/app", "/other", "/app/../x"];
        foreach (var elsewhere in foreign)
        {
            Assert.Equal((303, "/app/in"), (await visitor.GetAsync("in/back", $"Referer: {elsewhere}")).Redirect);
        }

        var (status, login) = (await visitor.GetAsync("in/private", "X-Requested-With: XMLHttpRequest")).Redirect;
        Assert.Equal((409, "/app/Account/Login?ReturnUrl=%2Fapp%2Fin%2Fprivate"), (status, new Uri(login!).PathAndQuery));
        Assert.Throws<ArgumentException>(() => Hybrid.External("JavaScript:alert(1)"));
    }

    [Fact]
    public async Task Shared_properties_join_every_view_and_lose_to_its_own()
    {
        await using var site = await Site.StartAsync(app =>
        {
            app.Use((http, next) =>
            {
                http.Share(new Dictionary<string, int> { ["request"] = 2, ["both"] = 2 });
                return next(http);
            });
            var pages = app.MapHybridly("", options => options.Share(
                _ => new { group = 1, both = 1, own = Hybrid.Lazy(int () => throw new InvalidOperationException()) }));
            pages.MapGet("/", () => Hybrid.View("home", new { own = 3 }));
            pages.MapGet("/more", () => Hybrid.View("home", new { own = 3 }).WithStatus(404))
                .WithHybridly(options => options.Share(_ => new { group = 4 }));
        });

        var more = await site.Visit().GetAsync("more");

        (await site.Visit().GetAsync("")).Properties.Is(
            "{ 'own': 3, 'request': 2, 'both': 2, 'group': 1, 'errors': {}, 'flash': {} }");
        Assert.Equal((404, 4), (more.Status, (int)more.Properties["group"]!));
    }

    [Fact]
    public async Task A_flash_message_outlasts_redirects_and_is_shown_once()
    {
        await using var site = await Site.StartAsync(app =>
        {
            var pages = app.MapHybridly();
            pages.MapGet("/", () => Hybrid.View("home"));
            pages.MapGet("/hop", () => Hybrid.Redirect("~/"));
            pages.MapGet("/save", (HttpContext http) =>
            {
                http.Flash("success", "Saved; é.");
                return Hybrid.Redirect("~/hop");
            });
        });
        var visitor = site.Visit();

        await visitor.GetAsync("save");
        await visitor.GetAsync("hop");

        (await visitor.GetAsync("")).Properties["flash"].Is("{ 'success': 'Saved; é.' }");
        (await visitor.GetAsync("")).Properties["flash"].Is("{}");
        (await site.Visit().GetAsync("", "Cookie: hybridly.flash.1=forged")).Properties["flash"].Is("{}");
    }

    [Fact]
    public async Task Mistakes_in_setting_up_are_named()
    {
        await using var bare = Site.Builder().Build();
        await using var site = await Site.StartAsync(app =>
        {
            app.MapGet("/outside", () => Hybrid.View("home"));
            app.MapHybridly().MapGet("/list", () => Hybrid.View("home", new[] { 1 }));
        });

        Assert.Contains("AddHybridly", Assert.Throws<InvalidOperationException>(() => bare.MapHybridly()).Message);
        Assert.Contains("Map it on the group that MapHybridly returns", (await site.Visit().GetAsync("outside")).Text);
        Assert.Contains("Properties are the members of an object", (await site.Visit().GetAsync("list")).Text);
    }
}

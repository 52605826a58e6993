using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.FileProviders;

namespace Stickle.Hybridly.Tests;

public class MountTests
{
    [Fact]
    public async Task A_library_mounted_in_an_app_keeps_its_own_settings_assets_and_messages()
    {
        await using var site = await Site.StartAsync(
            app =>
            {
                var host = app.MapHybridly();
                host.MapGet("/", (HttpContext http) =>
                {
                    http.Flash("note", "For the host");
                    return Hybrid.Redirect("~/home");
                });
                host.MapGet("/home", () => Hybrid.View("home"));
                app.MapGet("/lone", () => Hybrid.View("lone")).WithHybridly();
                MapConsole(host.MapGroup("/{tenant}"), "/tools/console").MapGet("/", () => Hybrid.View("console"));
            },
            services => services.AddHybridly(options => options.Share(_ => new { host = true }).Version = "host"));
        var visitor = await site.VisitAsync("someone");
        await visitor.LoadAsync("");

        var console = await visitor.LoadAsync("acme/tools/console");

        console.Properties.Is("{ 'root': '/app/acme/tools/console', 'errors': {}, 'flash': {} }");
        Assert.Matches(
            "^<html lang=\"en\">.*<script type=\"module\" src=\"/app/acme/tools/console/_hybridly/files/", console.Text);
        Assert.Matches("^[0-9a-f]{16}$", (string?)console.Payload["version"]);
        Assert.Equal(409, (await visitor.GetAsync("acme/tools/console", "x-hybrid-version: host")).Status);
        (await visitor.GetAsync("home")).Properties.Is("{ 'host': true, 'errors': {}, 'flash': { 'note': 'For the host' } }");
        (await visitor.GetAsync("lone")).Properties.Is("{ 'host': true, 'errors': {}, 'flash': {} }");
    }

    [Fact]
    public async Task Only_the_files_of_the_manifest_are_served_and_a_new_build_is_a_new_version()
    {
        using var folder = new TemporaryFolder();
        folder.Write("assets/main-1.js", "main");
        folder.Write("assets/unlisted.js", "unlisted");
        folder.Write("manifest.json", """
            { "main.ts": { "file": "assets/main-1.js", "isEntry": true, "imports": ["_shared"], "css": ["assets/main.css"] },
              "_shared": { "file": "assets/shared.js", "imports": ["main.ts"], "css": ["assets/shared.css"] } }
            """);
        using var files = new PhysicalFileProvider(folder.Path);
        await using var site = await Site.StartAsync(app =>
        {
            var pages = app.MapHybridly("", options => options.Assets = files);
            pages.MapGet("/", () => Hybrid.View("home"));
            pages.MapGet("/hot", () => Hybrid.View("home"))
                .WithHybridly(options => options.DevelopmentEntry = new("http://localhost:5173/main.ts"));
        });
        var visitor = site.Visit();

        var (before, script) = (await visitor.LoadAsync(""), await visitor.LoadAsync("_hybridly/files/assets/main-1.js"));

        Assert.Matches(
            "files/assets/shared.css\"><link[^>]*files/assets/main.css\"><script[^>]*files/assets/main-1.js\"", before.Text);
        Assert.Equal(("main", "public, max-age=31536000, immutable"), (script.Text, script.Header("Cache-Control")));
        Assert.Equal(404, (await visitor.LoadAsync("_hybridly/files/assets/unlisted.js")).Status);
        Assert.Matches("5173/@vite/client\".*5173/main.ts\"", (await visitor.LoadAsync("hot")).Text);

        folder.Write("manifest.json", """{ "main.ts": { "file": "assets/main-2.js", "isEntry": true } }""");
        File.SetLastWriteTimeUtc(Path.Combine(folder.Path, "manifest.json"), DateTime.UnixEpoch);
        Assert.Equal((409, "/app/"), (await visitor.GetAsync("", $"x-hybrid-version: {before.Payload["version"]}")).Redirect);
    }

    private static RouteGroupBuilder MapConsole(IEndpointRouteBuilder app, string prefix)
    {
        var pages = app.MapHybridly(prefix, options =>
        {
            options.UseEmbeddedAssets(typeof(Crm.CrmApp).Assembly, "client/");
            options.RootView = page => new($"""<html lang="en"><head>{page.Head}</head><body>{page.Body}</body></html>""");
            options.Share(http => new { root = http.HybridRoot() });
            options.AuthorizeTableActions = http => Task.FromResult(http.User.IsInRole("editor"));
        }).RequireAuthorization();
        return pages;
    }
}

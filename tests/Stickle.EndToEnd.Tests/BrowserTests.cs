using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.Playwright;
using Stickle.Cli.Tests;
using Stickle.Tests.Web;

namespace Stickle.EndToEnd.Tests;

public class BrowserTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task In_the_demo_two_anonymous_views_and_one_signed_in_view_are_three()
    {
        await using var desk = Desk.Empty();
        await using var demo = Running.Dotnet(
            "Stickle.Demo", $"--Demo:DataFolder={desk.Folder}", "--Demo:Traffic=false", "--urls=http://127.0.0.1:0");
        await using var profile = await chromium.ProfileAsync(await demo.AddressAsync());
        var (tab, started) = (await profile.NewPageAsync(), DateTimeOffset.UtcNow);

        await tab.GotoAsync("/");
        await tab.ReloadAsync();
        await tab.GotoAsync("/sign-in");
        await tab.SelectOptionAsync("#user", "17");
        await tab.GetByRole(AriaRole.Button, new() { Name = "Sign in" }).ClickAsync();
        await tab.WaitForURLAsync("**/reports");
        await tab.GotoAsync("/");
        await CloseAfterAsync(tab, "stickle.track('closed_tab')");

        var services = new ServiceCollection();
        var file = new SqliteConnectionStringBuilder { DataSource = desk.PathOf("stickle-demo.db"), Pooling = false };
        services.AddDbContext<Demo.Models.AppDb>(options => options.UseSqlite(file.ConnectionString));
        services.AddStickle<Demo.Models.AppDb>();
        await using var provider = services.BuildServiceProvider();
        var users = provider.GetRequiredService<Demo.Models.AppDb>().Users;
        var (later, views) = (started.AddHours(1), Filter.RequestCount("/").Count());
        await TestApp.EventuallyAsync(
            () => users.StickleWhere(Filter.EventCount("closed_tab").Count().BetweenDates(started, later).EqualTo(1)).AnyAsync());
        await demo.StopAsync();
        Assert.Equal([17], await MatchAsync(views.BetweenDates(started, later).GreaterThanOrEqualTo(3)));
        Assert.Empty(await MatchAsync(views.BetweenDates(started, later).GreaterThan(3)));

        Task<List<int>> MatchAsync(Filter filter) => users.StickleWhere(filter).Select(user => user.Id).ToListAsync();
    }

    [Fact]
    public async Task Under_a_strict_policy_and_a_path_base_each_change_of_path_is_one_view()
    {
        await using var app = await StartAsync();
        await using var profile = await SignedInAsync(app);
        var tab = await profile.NewPageAsync();

        await tab.GotoAsync("/shop/page");
        await CloseAfterAsync(tab, """
            async () => {
              history.pushState(null, '', 'cart?coupon=secret');
              history.replaceState(null, '', 'cart?step=2');
              history.pushState(null, '', '#totals');
              history.replaceState(null, '', 'paid');
              await new Promise((done) => { addEventListener('popstate', done); history.back(); });

              // As Blazor and Turbo move between pages.
              const timed = new Promise((done) => new PerformanceObserver((list) => list.getEntries().some(
                (entry) => entry.name.endsWith('/orders/7')) && done()).observe({ type: 'resource' }));
              history.pushState(null, '', 'orders/7');
              await (await fetch(location.href)).text();
              await timed;
              stickle.track('last', { value: 2.5 });
            }
            """);

        Assert.Equal(
            ["1 /cart", "1 /cart", "1 /orders/7 /orders/{id}", "1 /page", "1 /paid", "1 last 2.5"], await StoredAtLastAsync(app));
    }

    [Fact]
    public async Task The_script_counts_a_load_that_the_middleware_did_not_and_sends_a_batch_again_after_a_failure()
    {
        await using var app = await StartAsync();
        await using var profile = await SignedInAsync(app);
        var (tab, posts) = (await profile.NewPageAsync(), 0);
        await tab.RouteAsync(
            "**/collect", route => ++posts == 1 ? route.FulfillAsync(new() { Status = 503 }) : route.ContinueAsync());

        await tab.GotoAsync("/shop/static.html");
        await tab.EvaluateAsync("for (const name of ['one', 'two', 'last']) stickle.track(name)");

        Assert.Equal(["1 /static.html", "1 last", "1 one", "1 two"], await StoredAtLastAsync(app));
        Assert.InRange(posts, 2, 3);
    }

    [Fact]
    public async Task Events_in_several_batches_get_ten_tries_and_one_that_is_too_large_is_refused_aloud()
    {
        await using var app = await StartAsync();
        await using var profile = await SignedInAsync(app);
        var tab = await profile.NewPageAsync();
        await tab.GotoAsync("/shop/page");

        await tab.EvaluateAsync("""
            async () => {
              const online = fetch;
              window.setTimeout = () => 0;
              window.fetch = () => Promise.reject(new TypeError('Offline'));
              for (const name of ['one', 'two', 'three']) stickle.track(name, { text: 'x'.repeat(9000) });
              for (let tries = 0; tries < 9; tries++) await stickle.flush();
              window.fetch = online;
              stickle.track('huge', { text: 'x'.repeat(70000) });
              await stickle.flush();
            }
            """);

        Assert.Equal(["1 /page", "1 one", "1 three", "1 two"], await app.StoredAsync());
        Assert.Contains(app.Log, line => line.Contains("a call that it answered with 413"));
    }

    // With its timers stopped, only the closing of the tab can send what is queued.
    private static async Task CloseAfterAsync(IPage tab, string script)
    {
        await tab.EvaluateAsync("() => { window.setTimeout = () => 0; }");
        await tab.EvaluateAsync(script);
        await tab.CloseAsync(new() { RunBeforeUnload = true });
    }

    private static async Task<List<string>> StoredAtLastAsync(WebApp app)
    {
        await TestApp.EventuallyAsync(async () => (await app.StoredAsync()).Exists(row => row.Contains("last")));
        return await app.StoredAsync();
    }

    private static Task<WebApp> StartAsync() => WebApp.StartAsync(Db.Sqlite, pipeline: app =>
    {
        app.UsePathBase("/shop").UseRouting().UseAuthentication().UseAuthorization();
        app.Use((context, next) => context.Request.Path == "/static.html" ? PageAsync(context) : next(context));
        app.UseStickle();
        app.MapStickle();
        app.MapGet("/page", PageAsync);
    });

    private static Task PageAsync(HttpContext context)
    {
        (context.Response.ContentType, context.Response.Headers.ContentSecurityPolicy) = ("text/html", "default-src 'self'");
        return context.Response.WriteAsync("""<!DOCTYPE html><script src="stickle/stickle.js" defer></script>""");
    }

    private async Task<IBrowserContext> SignedInAsync(WebApp app)
    {
        var profile = await chromium.ProfileAsync($"{app.Browser().BaseAddress}");
        Assert.True((await profile.APIRequest.PostAsync("/shop/sign-in/1")).Ok);
        return profile;
    }
}

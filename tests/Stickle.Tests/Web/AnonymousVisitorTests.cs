using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Stickle.Tests.Web;

public class AnonymousVisitorTests
{
    private static readonly TestSetup Anonymous = new() { Options = options => options.Requests.TrackAnonymous = true };

    [Theory, OnBoth]
    public async Task A_visitors_history_moves_to_the_user_at_sign_in(Db kind)
    {
        await using var app = await WebApp.StartAsync(kind, Anonymous);
        var browser = app.Browser();
        await browser.GetAsync("/");
        await browser.GetAsync("/");
        await browser.SendAsync("/stickle/collect", """{"events":[{"type":"track","name":"scrolled"}]}""");
        Assert.Empty(await app.MatchAsync(Views.GreaterThan(0)));

        await browser.PostAsync("/sign-in/2", null);
        await browser.GetAsync("/");

        Assert.Equal(["2 /", "2 /", "2 /", "2 scrolled"], await app.StoredAsync());
        var sessions = Filter.SessionCount().Count().InLast(TimeSpan.FromDays(1));
        Assert.Equal([2], await app.MatchAsync(Views.EqualTo(3) & sessions.EqualTo(1)));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Two_people_who_share_a_browser_are_not_merged(Db kind)
    {
        await using var app = await WebApp.StartAsync(kind, Anonymous);
        var cookies = new CookieContainer();
        var browser = app.Browser(cookies);

        await browser.GetAsync("/");
        await browser.PostAsync("/sign-in/1", null);
        Assert.Equal([".AspNetCore.Cookies"], cookies.GetAllCookies().Select(cookie => cookie.Name));
        await browser.PostAsync("/sign-out", null);
        await browser.SendAsync("/stickle/collect", """{"leaving":true,"events":[{"type":"track","name":"late"}]}""");
        await browser.GetAsync("/");
        await browser.GetAsync("/orders/9");
        await browser.PostAsync("/sign-in/2", null);

        Assert.Equal(["1 /", "2 /", "2 /orders/9 /orders/{id}"], await app.StoredAsync());
    }

    [Fact]
    public async Task Unless_asked_for_there_is_no_cookie_and_no_history()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite);
        var cookies = new CookieContainer();

        await app.Browser(cookies).GetAsync("/");
        await app.Browser(cookies).SendAsync("/stickle/collect", """{"events":[{"type":"track","name":"scrolled"}]}""");

        Assert.Empty(cookies.GetAllCookies());
        Assert.Empty(await app.AllStoredAsync());
    }

    [Fact]
    public async Task No_cookie_is_set_on_an_api_call_on_a_shared_page_or_without_consent()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, Anonymous, web =>
        {
            web.UseCookiePolicy(new() { CheckConsentNeeded = context => context.Request.Query.ContainsKey("europe") });
            web.UseStickle();
            web.MapGet("/cached", (HttpResponse response) =>
            {
                response.Headers.CacheControl = "public, max-age=60";
                return Results.Content("<p>News", "text/html");
            });
        });
        var cookies = new CookieContainer();

        foreach (var path in new[] { "/orders/1", "/cached", "/?europe" })
        {
            (await app.Browser(cookies).GetAsync(path)).EnsureSuccessStatusCode();
        }

        Assert.Empty(cookies.GetAllCookies());
        Assert.Empty(await app.AllStoredAsync());
    }

    private static Stickle.Filters.TestStep Views => Filter.RequestCount("/").Count().InLast(TimeSpan.FromDays(1));
}

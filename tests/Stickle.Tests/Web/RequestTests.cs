using System.Net;
using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.FileProviders;
using Stickle.Hybridly;
using Stickle.Queueing;

namespace Stickle.Tests.Web;

public class RequestTests
{
    private const string Referrer = "Referer: https://ann:secret@news.example/story?token=t0p#part";

    [Theory, OnBoth]
    public async Task A_signed_in_users_requests_count_by_path_and_by_route(Db kind)
    {
        await using var app = await WebApp.StartAsync(kind);
        var browser = await app.SignedInAsync("2");

        await browser.GetAsync("/Orders/17/");
        await browser.GetAsync("/orders/18?page=2");
        await app.Browser().GetAsync("/orders/19");

        Assert.Equal(["2 /orders/17 /orders/{id}", "2 /orders/18 /orders/{id}"], await app.StoredAsync());
        Assert.Equal(
            [2], await app.MatchAsync(Filter.RequestCount("/orders/{id}").Count().InLast(TimeSpan.FromDays(1)).EqualTo(2)));
    }

    [Theory]
    [InlineData(false, """ "referrer":"https://news.example/story","utm_source":"mail list"} """)]
    [InlineData(true, """ "referrer":"https://news.example/story?token=t0p","utm_source":"mail list","""
        + "\"query\":\"code=s3&UTM_source=mail+list\",\"ip\":\"127.0.0.1\"}")]
    public async Task Query_strings_and_addresses_are_stored_only_when_asked_for(bool asked, string rest)
    {
        await using var app = await WebApp.StartAsync(
            Db.Sqlite,
            new() { Options = options => options.Requests.StoreQueryString = options.Requests.StoreIpAddress = asked });

        await (await app.SignedInAsync()).GetAsync("/?code=s3&UTM_source=mail+list", Referrer);

        Assert.Equal(["""1 / {"method":"GET","status":200,""" + rest.Trim()], await app.StoredAsync(properties: true));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task Routing_and_authentication_may_come_before_or_after_it_under_a_path_base(bool first)
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, pipeline: web =>
        {
            web.UsePathBase("/shop");
            _ = first
                ? web.UseStickle().UseRouting().UseAuthentication().UseAuthorization()
                : web.UseRouting().UseAuthentication().UseAuthorization().UseStickle();
            web.MapStickle();
        });
        var browser = await app.SignedInAsync(pathBase: "/shop");

        await browser.GetAsync("/shop/orders/5");
        (await browser.GetAsync("/shop/stickle/stickle.js")).EnsureSuccessStatusCode();
        await browser.SendAsync("/shop/stickle/collect", """{"events":[{"type":"page","url":"/shop/caf%C3%A9?x=1"}]}""");

        Assert.Equal(["1 /café", "1 /orders/5 /orders/{id}"], await app.StoredAsync());
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task An_error_page_counts_once_as_the_request_that_failed(bool first)
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, pipeline: web =>
        {
            _ = first ? web.UseStickle() : web;
            web.UseExceptionHandler("/error/500").UseStatusCodePagesWithReExecute("/error/{0}");
            _ = first ? web : web.UseStickle();
            web.MapGet("/error/{code}", () => "Sorry");
            web.MapGet("/crash/{id}", string () => throw new InvalidOperationException());
            web.MapGet("/gone/{id}", () => Results.StatusCode(410));
        });
        var browser = await app.SignedInAsync();

        foreach (var path in new[] { "/crash/1", "/gone/2", "/nowhere" })
        {
            Assert.Equal("Sorry", await (await browser.GetAsync(path)).Content.ReadAsStringAsync());
        }

        Assert.Equal(
            [
                """1 /crash/1 /crash/{id} {"method":"GET","status":500}""",
                """1 /gone/2 /gone/{id} {"method":"GET","status":410}""",
                """1 /nowhere {"method":"GET","status":404}""",
            ],
            await app.StoredAsync(properties: true));
    }

    [Fact]
    public async Task Files_probes_own_routes_bots_and_ignored_paths_are_left_out()
    {
        var setup = new TestSetup
        {
            Options = options => options.Requests.Ignore.Add("/admin/*"),
            Services = services => services.AddHealthChecks(),
        };
        await using var app = await WebApp.StartAsync(Db.Sqlite, setup, web =>
        {
            web.UseStickle().UseStaticFiles(
                new StaticFileOptions { FileProvider = new PhysicalFileProvider(AppContext.BaseDirectory) });
            web.MapStickle("/analytics/");
            web.MapHealthChecks("/status");
            web.MapGet("/reports/{name}.csv", () => "a,b");
        });
        var browser = await app.SignedInAsync();

        foreach (var path in new[] { "/Stickle.Tests.deps.json", "/status", "/analytics/stickle.js", "/reports/june.csv" })
        {
            (await browser.GetAsync(path)).EnsureSuccessStatusCode();
        }

        foreach (var path in new[] { "/favicon.ico", "/healthz", "/analytics/none", "/admin", "/Admin/users/7", "/administer" })
        {
            await browser.GetAsync(path);
        }

        await browser.GetAsync("/orders/1", "User-Agent: Mozilla/5.0 (compatible; Googlebot/2.1)");
        await browser.GetAsync("/orders/2", "Sec-Purpose: prefetch");
        await browser.GetAsync("/orders/3", "User-Agent: Mozilla/5.0 (Linux; Android 13; CUBOT X70) HeadlessChrome/120.0");

        Assert.Equal(
            ["1 /administer", "1 /orders/3 /orders/{id}", "1 /reports/june.csv /reports/{name}.csv"], await app.StoredAsync());
    }

    [Fact]
    public async Task The_page_behind_a_dialog_is_not_a_request_of_its_own()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, pipeline: web =>
        {
            web.UseStickle();
            var pages = web.MapHybridly();
            pages.MapGet("/behind", () => Hybrid.View("the.base"));
            pages.MapGet("/dialog", () => Hybrid.View("dialog").AsDialog("~/behind"));
        });
        var browser = await app.SignedInAsync();

        Assert.Contains("the.base", await browser.GetStringAsync("/dialog"));
        Assert.Equal(["1 /dialog"], await app.StoredAsync());
    }

    [Fact]
    public async Task A_conventional_route_is_named_by_its_controller_and_action()
    {
        await using var app = await WebApp.StartAsync(
            Db.Sqlite,
            new() { Services = services => services.AddControllers().AddApplicationPart(typeof(InvoicesController).Assembly) },
            web => ((WebApplication)web.UseStickle()).MapDefaultControllerRoute());

        await (await app.SignedInAsync()).GetAsync("/invoices/show/4");

        Assert.Equal(["1 /invoices/show/4 /invoices/show/{id}"], await app.StoredAsync());
    }

    [Fact]
    public async Task A_claim_that_is_no_key_and_a_path_past_the_limit_are_logged_and_the_requests_succeed()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite);

        var stranger = await (await app.SignedInAsync("ann")).GetAsync("/orders/1");
        var endless = await (await app.SignedInAsync()).GetAsync("/" + new string('a', 3000));

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.NotFound), (stranger.StatusCode, endless.StatusCode));
        Assert.Empty(await app.StoredAsync());
        Assert.Contains(app.Log, line => line.Contains("'ann' cannot be a key of user"));
        Assert.Contains(app.Log, line => line.Contains("A path may have 2000 characters"));
    }

    [Fact]
    public async Task A_resolver_says_who_the_user_is_and_cannot_fail_a_request()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, new() { Stickle = Resolve });

        await (await app.SignedInAsync("acme|3")).GetAsync("/");
        (await (await app.SignedInAsync("acme")).GetAsync("/")).EnsureSuccessStatusCode();

        Assert.Equal(["3 /", "3 /sign-in/acme|3 /sign-in/{id}", "3 signed_in"], await app.AllStoredAsync());

        static void Resolve(StickleBuilder stickle)
        {
            stickle.ResolveUser((context, principal) =>
                principal.FindFirstValue(ClaimTypes.NameIdentifier) is { } id
                    ? StickleSubject.Of<User>(id.Split('|')[1])
                    : null);
        }
    }

    [Fact]
    public async Task A_lone_request_is_stored_without_a_flush()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite);
        var browser = await app.SignedInAsync();
        await app.StoredAsync();
        await using var scope = app.Services.CreateAsyncScope();
        var visited = Filter.RequestCount("/").Count().InLast(TimeSpan.FromDays(1)).EqualTo(1);

        await browser.GetAsync("/");

        var users = scope.ServiceProvider.GetRequiredService<AppDb>().Users;
        await TestApp.EventuallyAsync(async () => await users.StickleWhere(visited).IdsAsync() is [1]);
    }

    [Fact]
    public async Task With_the_database_away_requests_succeed_and_the_queue_keeps_what_it_has_room_for()
    {
        var outage = new Outage();
        await using var app = await WebApp.StartAsync(
            Db.Sqlite, new() { Context = outage.Configure, Options = options => options.Queue.Capacity = 3 });
        var browser = await app.SignedInAsync();
        await app.StoredAsync();

        outage.IsOn = true;
        for (var id = 1; id <= 5; id++)
        {
            (await browser.GetAsync($"/orders/{id}")).EnsureSuccessStatusCode();
        }

        outage.IsOn = false;
        Assert.Equal(
            ["1 /orders/1 /orders/{id}", "1 /orders/2 /orders/{id}", "1 /orders/3 /orders/{id}"], await app.StoredAsync());
        Assert.Equal(2, app.Services.GetRequiredService<FactQueue>().Dropped);
    }
}

public sealed class InvoicesController : ControllerBase
{
    public IActionResult Show(int id) => Ok(id);
}

using System.IO.Compression;
using System.Net;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Stickle.Tests.Web;

public class BrowserEndpointTests
{
    private const string Collect = "/stickle/collect";
    private const string Click = """{"events":[{"type":"track","name":"clicked"}]}""";

    [Fact]
    public async Task The_script_is_under_3_KB_gzipped_and_can_be_cached()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite);

        var packed = await app.Browser().GetAsync("/stickle/stickle.js", "Accept-Encoding: gzip, br");
        var again = await app.Browser().GetAsync("/stickle/stickle.js", $"If-None-Match: {packed.Headers.ETag}");

        Assert.InRange(packed.Content.Headers.ContentLength!.Value, 1, 2_999);
        using var unpacked = new StreamReader(
            new GZipStream(await packed.Content.ReadAsStreamAsync(), CompressionMode.Decompress));
        Assert.Equal(await app.Browser().GetStringAsync("/stickle/stickle.js"), await unpacked.ReadToEndAsync());
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);
    }

    [Fact]
    public async Task Neither_the_dashboards_policy_nor_the_fallback_policy_reaches_the_tracking_routes()
    {
        var setup = new TestSetup
        {
            Options = options => options.Protocol.WriteKey = "k",
            Services = services => services.AddAuthorizationBuilder()
                .AddPolicy("Admins", policy => policy.RequireRole("admin"))
                .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build()),
        };
        await using var app = await WebApp.StartAsync(Db.Sqlite, setup, app =>
        {
            app.UseStickle();
            ((RouteGroupBuilder)app.MapStickle().RequireAuthorization("Admins")).MapGet("/a/guarded/test/page", () => "Secret");
        });
        var browser = app.Browser();

        HttpResponseMessage[] answers =
        [
            await browser.GetAsync("/"),
            await browser.GetAsync("/stickle/stickle.js"),
            await browser.SendAsync(Collect, Click),
            await browser.SendAsync("/stickle/v1/batch", """{"writeKey":"k","batch":[]}"""),
            await (await app.SignedInAsync()).GetAsync("/stickle/a/guarded/test/page"),
            await (await app.SignedInAsync()).GetAsync("/"),
        ];

        Assert.Equal([302, 200, 202, 200, 302, 200], answers.Select(answer => (int)answer.StatusCode));
    }

    [Theory, OnBoth]
    public async Task Events_belong_to_whoever_is_signed_in_whatever_the_payload_says(Db kind)
    {
        await using var app = await WebApp.StartAsync(kind);
        const string Batch = """
            {"userId": 3, "sentAt": 9000000, "events": [
              {"type": "track", "userId": 3, "name": "bought", "properties": {"value": 5, "note": "\u0000"},
               "id": "a", "at": 8400000},
              {"type": "page", "url": "/pricing?token=1", "id": "b", "at": 1e20},
              {"type": "track", "name": "signed_in"}, {"type": "identify"}, 7]}
            """;
        var browser = await app.SignedInAsync();

        var answer = await browser.SendAsync(Collect, Batch);
        await browser.SendAsync(Collect, Batch);
        await app.Browser().SendAsync(Collect, Batch);

        Assert.StartsWith("""{"success":true,"accepted":2,"rejected":3,""", await answer.Content.ReadAsStringAsync());
        Assert.Equal(["1 /pricing", "1 /sign-in/1 /sign-in/{id}", "1 bought 5", "1 signed_in"], await app.AllStoredAsync());
        var then = TestApp.Noon.AddMinutes(-10);
        Assert.Equal(
            [1], await app.MatchAsync(Filter.EventCount("bought").Count().BetweenDates(then, then.AddSeconds(1)).EqualTo(1)));
    }

    [Fact]
    public async Task Posts_from_other_sites_and_bodies_past_the_limit_are_refused()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite);
        var browser = await app.SignedInAsync();

        HttpResponseMessage[] answers =
        [
            await browser.SendAsync(Collect, Click, "Sec-Fetch-Site: cross-site"),
            await browser.SendAsync(Collect, Click, "Sec-Fetch-Site: same-site"),
            await browser.SendAsync(Collect, Click, "Origin: https://other.example"),
            await browser.SendAsync(Collect, Click, "Origin: null"),
            await browser.SendAsync(Collect, Click + new string(' ', 70_000)),
            await browser.SendAsync(Collect, "name=clicked"),
            await browser.SendAsync(Collect, Click, $"Origin: http://{browser.BaseAddress!.Authority}"),
        ];

        Assert.Equal([403, 403, 403, 403, 413, 400, 202], answers.Select(answer => (int)answer.StatusCode));
        Assert.Equal(["1 clicked"], await app.StoredAsync());
    }

    [Theory, InlineData(true, new string[0]), InlineData(false, new[] { "1 /" })]
    public async Task A_load_that_the_browser_is_unsure_of_counts_only_where_there_is_no_middleware(
        bool middleware, string[] stored)
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, pipeline: middleware ? null : web => web.MapStickle());

        await (await app.SignedInAsync()).SendAsync(Collect, """{"events":[{"type":"page","url":"/","unsure":true}]}""");

        Assert.Equal(stored, await app.StoredAsync());
    }
}

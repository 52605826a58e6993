using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.IO.Compression;
using System.Text;
using Stickle.Tests.Lifecycle;

namespace Stickle.Tests.Web;

public class ProtocolCallTests
{
    private const string Track = """{"type":"track","userId":1,"event":"e"}""";
    private const string Batch = "/stickle/v1/batch";
    private const string Shop = "Origin: https://shop.example";

    private static readonly string Secret = Basic("secret");

    [Fact]
    public async Task With_no_key_configured_every_route_is_closed()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, new() { Options = options => options.Protocol.WriteKey = "" });

        foreach (var route in Stickle.Protocol.ProtocolRoute.All)
        {
            Assert.Equal(401, (int)(await app.Browser().SendAsync($"/stickle/v1/{route.Name}", Track, Basic(""))).StatusCode);
        }
    }

    [Fact]
    public async Task Server_routes_take_only_the_write_key_and_browser_routes_only_the_browser_key()
    {
        await using var app = await StartAsync();
        var client = app.Browser();

        HttpResponseMessage[] answers =
        [
            await client.SendAsync("/stickle/v1/track", Track),
            await client.SendAsync("/stickle/v1/track", Track, Basic("secre")),
            await client.SendAsync("/stickle/v1/track", Track, "Authorization: Basic !"),
            await client.SendAsync("/stickle/v1/track", Track, Basic("public")),
            await client.SendAsync("/stickle/v1/t", Track, Secret),
            await client.SendAsync("/stickle/v1/t", Track, Basic("public"), "Origin: https://other.example"),
            await client.SendAsync("/stickle/v1/track", """{"userId":1,"event":"basic"}""", Secret),
            await client.SendAsync("/stickle/v1/page", """{"userId":1,"name":"body","writeKey":"secret"}"""),
            await client.SendAsync(
                "/stickle/v1/t", """{"userId":1,"event":"page","writeKey":"public"}""", Shop, "Content-Type: text/plain"),
        ];

        Assert.Equal([401, 401, 401, 401, 401, 403, 200, 200, 200], answers.Select(answer => (int)answer.StatusCode));
        Assert.Equal(["https://shop.example"], answers[^1].Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Equal(["1 /body", "1 basic", "1 page"], await app.StoredAsync());
    }

    [Fact]
    public async Task A_batch_may_also_come_to_the_route_that_the_Ruby_and_Java_SDKs_use()
    {
        await using var app = await StartAsync();
        var (client, body) = (app.Browser(), $$"""{"batch": [{{Track}}]}""");

        HttpResponseMessage[] answers =
        [
            await client.SendAsync("/stickle/v1/import", body, Secret),
            await client.SendAsync("/stickle/v1/import/", body, Secret),
            await client.SendAsync("/stickle/v1/import", body, Basic("public")),
        ];

        Assert.Equal([200, 200, 401], answers.Select(answer => (int)answer.StatusCode));
        Assert.Equal(["1 e", "1 e"], await app.StoredAsync());
    }

    [Fact]
    public async Task Preflights_are_answered_for_the_configured_origins_only()
    {
        await using var app = await StartAsync();

        var allowed = await app.Browser().SendAsync(Calls.With(new(HttpMethod.Options, "/stickle/v1/b"), Shop));
        var other = await app.Browser().SendAsync(
            Calls.With(new(HttpMethod.Options, "/stickle/v1/b"), "Origin: https://x.example"));

        Assert.Equal(204, (int)allowed.StatusCode);
        Assert.Equal(["https://shop.example"], allowed.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Equal(
            ["Authorization, Content-Type, Content-Encoding, X-Retry-Count"],
            allowed.Headers.GetValues("Access-Control-Allow-Headers"));
        Assert.DoesNotContain(other.Headers, header => header.Key.StartsWith("Access-Control", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_body_is_read_whatever_its_label_up_to_10_MB_decompressed()
    {
        await using var app = await StartAsync();
        var (client, body) = (app.Browser(), $$"""{"batch":[{{Track}}]}""");
        string[] labels = [Secret, "Content-Type: application/x-www-form-urlencoded", "Content-Encoding: gzip"];

        HttpResponseMessage[] answers =
        [
            await client.SendAsync(Batch, Gzip(body.PadRight(10 * 1024 * 1024)), labels),
            await client.SendAsync(Batch, "\uFEFF" + body, Secret),
            await client.SendAsync(Batch, Gzip(body.PadRight((10 * 1024 * 1024) + 1)), labels),
            await client.SendAsync(Batch, Gzip(body)[..20], labels),
            await client.SendAsync(Batch, body + body, Secret),
            await client.SendAsync(Batch, Track, Secret),
            await client.SendAsync(Batch, "", Secret),
        ];

        Assert.Equal([200, 200, 413, 400, 400, 400, 400], answers.Select(answer => (int)answer.StatusCode));
        Assert.Equal(["1 e", "1 e"], await app.StoredAsync());
    }

    [Fact]
    public async Task With_the_database_away_a_call_gets_503_then_429_and_its_retry_counts_once()
    {
        var outage = new Outage();
        await using var app = await StartAsync(
            options => (options.Queue.Capacity, options.Protocol.CommitTimeout) = (3, TimeSpan.FromMilliseconds(200)), outage);

        outage.IsOn = true;
        var away = await app.Browser().SendAsync(Batch, Numbered(2), Secret);
        var full = await app.Browser().SendAsync(Batch, Numbered(2), Secret);
        outage.IsOn = false;
        await TestApp.EventuallyAsync(
            async () => (await app.Browser().SendAsync(Batch, Numbered(2), Secret)).IsSuccessStatusCode);

        Assert.Equal(
            ["503 2", "429 1"], new[] { away, full }.Select(answer => $"{(int)answer.StatusCode} {answer.Headers.RetryAfter}"));
        Assert.Equal(["1 e", "1 e"], await app.StoredAsync());
    }

    [Fact]
    public async Task What_is_turned_away_is_counted_once_under_its_reason()
    {
        var outage = new Outage();
        await using var app = await StartAsync(options => options.Queue.Capacity = 3, outage);
        var browser = await app.SignedInAsync();
        await app.StoredAsync();
        var sums = new ConcurrentDictionary<string, long>();
        using var listener = OperationsTests.Listen(app.Services.GetRequiredService<IMeterFactory>(), sums);

        await browser.SendAsync(Batch, Numbered(2), Basic("wrong"));
        await browser.SendAsync(Batch, """{"batch":[{}, {"type":"track","userId":1,"event":"e","timestamp":7e9}]}""", Secret);
        await browser.SendAsync("/stickle/v1/track", $$"""{"event":"{{new string('x', 70_000)}}"}""", Secret);
        outage.IsOn = true;
        for (var view = 0; view < 4; view++)
        {
            await browser.GetAsync("/");
        }

        await browser.SendAsync(Batch, Numbered(2), Secret);
        await browser.SendAsync("/stickle/collect", """{"events":[{"type":"track","name":"clicked"}]}""");
        outage.IsOn = false;

        Assert.Equal(
            [
                "dropped queue_full 1", "rejected future_time 1", "rejected invalid 1", "rejected overloaded 3",
                "rejected too_large 1", "rejected unauthorized 1",
            ],
            sums.Where(sum => sum.Key.Contains("rejected") || sum.Key.Contains("dropped"))
                .Select(sum => $"{sum.Key["stickle.facts.".Length..]} {sum.Value}")
                .Order());
    }

    [Fact]
    public async Task A_batch_larger_than_the_whole_queue_is_still_stored()
    {
        await using var app = await StartAsync(options => options.Queue.Capacity = 3);

        (await app.Browser().SendAsync(Batch, Numbered(10), Secret)).EnsureSuccessStatusCode();

        Assert.Equal(Enumerable.Repeat("1 e", 10), await app.StoredAsync());
    }

    private static Task<WebApp> StartAsync(Action<StickleOptions>? change = null, Outage? outage = null) =>
        WebApp.StartAsync(Db.Sqlite, new()
        {
            Context = (outage ?? new()).Configure,
            Options = options =>
            {
                (options.Protocol.WriteKey, options.Protocol.BrowserKey) = ("secret", "public");
                options.Protocol.AllowedOrigins.Add("https://shop.example");
                change?.Invoke(options);
            },
        });

    private static string Numbered(int count) =>
        $$"""{"batch":[{{string.Join(',', Enumerable.Range(1, count).Select(id => $"{{\"messageId\":{id},{Track[1..]}"))}}]}""";

    private static string Basic(string key) =>
        $"Authorization: Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(key + ":"))}";

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }
}

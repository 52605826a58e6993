using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Stickle.Dashboard.Live;
using Stickle.Hosting;
using Stickle.Operations;
using static Stickle.Tests.Dashboard.Site;

namespace Stickle.Tests.Dashboard;

public class PageDataTests
{
    [Theory, OnBoth]
    public async Task A_profile_opens_for_any_key_and_a_group_pools_its_members(Db db)
    {
        await using var site = await StartAsync(db);
        await site.Tracker.TrackAsync(P("ann"), "buy", at: TestApp.Noon.AddDays(-1));
        await site.Tracker.TrackAsync(P("segments"), "buy", 2.5m);
        await site.Tracker.TrackAsync(P("segments"), "look");
        await site.Tracker.TrackAsync(P("-"), "look");
        await site.Tracker.TrackAsync(P("deleted"), "look");
        await site.Get<ISegmentExporter>().ExportAllAsync();

        foreach (var (index, key) in SiteDb.Keys.Index())
        {
            var page = await site.PageAsync($"person/profile?key={Uri.EscapeDataString(key)}&why=Guarded");
            Assert.Equal((key, $"Person {index}"), ((string?)page["subject"]!["key"], (string?)page["subject"]!["name"]));
            Assert.Equal((index > 1, index < 3 ? 1 : 0), ((bool)page["why"]!["isMember"]!, page["groups"]!.AsArray().Count));
            Assert.DoesNotContain(Person.Secret, page.ToJsonString());
        }

        Assert.Equal("a b/c?", (string?)(await site.PageAsync("person/a%20b%2Fc%3F"))["subject"]!["key"]);
        Assert.False((bool)(await site.PageAsync("person/deleted"))["subject"]!["hasRow"]!);
        Assert.Equal(404, (await site.CallAsync("GET /stickle/person/nobody")).Status);
        Assert.Empty((await site.PageAsync($"gadget/{SiteDb.Serials[0]}"))["activity"]!["days"]!.AsArray());

        var team = await site.PageAsync("team/1");
        Assert.Equal(
            ["2026-06-14 1 1 0", "2026-06-15 2 1 2.5"], team["activity"]!["days"].Lines("date", "events", "sessions", "value"));
        Assert.Equal(["buy 2", "look 1"], team["activity"]!["events"].Lines("name", "count"));
        Assert.Equal(
            ["Person 0 2026-06-14", "Person 1 null", "Person 2 2026-06-15"],
            team["members"]![0]!["rows"].Lines("name", "lastActive").Order());
        Same.Json(
            """{"count": 3, "sum": 30, "min": 0, "max": 20, "avg": 10}""", team["members"]![0]!["aggregates"]![0]!["figures"]);
        Assert.DoesNotContain(Person.Secret, team.ToJsonString());
    }

    [Fact]
    public async Task A_backfill_from_a_page_ends_with_what_it_did_or_with_why_it_could_not()
    {
        await using var site = await StartAsync(Db.Sqlite);
        await site.Tracker.TrackAsync(P("ann"), "buy", at: TestApp.Noon.AddDays(-5));
        await site.CallAsync("POST person/segments", """
            {"name": "Recent", "filter": {"eventCount": "buy", "aggregate": "count", "during": ["-2d", "now"], "greaterThan": 0}}
            """);
        var browser = site.Client(cookies: true);
        var token = (await site.CallAsync("GET antiforgery", client: browser)).Json;

        Assert.Equal("2026-06-09", (string?)(await site.PageAsync("person/segments/Recent"))["backfillFrom"]);
        Assert.Equal("Backfilled: 1 entered and 1 left.", (string?)(await LastLineAsync("Recent", "2026-06-09"))["result"]);
        Assert.Equal(
            ["0", "1", "1", "0", "0", "0", "0"], (await site.PageAsync("person/segments/Recent"))["history"]!["days"].Lines("size"));
        (string Segment, string From, string Cause)[] refused =
        [
            ("Recent", "2026-06-16", "cannot start on"), ("Recent", "soon", "'from' is a day"), ("Recent", "", "first day"),
            ("Guarded", "2026-06-09", "has no history"), ("Gone", "2026-06-09", "no segment 'Gone'"),
        ];
        foreach (var (segment, from, cause) in refused)
        {
            Assert.Contains(cause, (string?)(await LastLineAsync(segment, from))["error"]);
        }

        async Task<JsonNode> LastLineAsync(string segment, string from)
        {
            var call = $"POST /stickle/person/segments/{segment}/backfill?from={from}";
            var answer = await site.CallAsync(call, null, browser, $"{token["header"]}: {token["token"]}");
            return JsonNode.Parse(answer.Text.TrimEnd().Split('\n')[^1])!;
        }
    }

    [Theory, OnBoth]
    public async Task The_live_feed_gives_once_what_another_instance_took(Db db)
    {
        await using var watching = await StartAsync(db);
        await using var other = await StartAsync(db, shared: watching.Database);
        await other.Get<ISegmentExporter>().ExportAllAsync();
        await other.Tracker.TrackAsync(P("ann"), "old", at: TestApp.Noon.AddHours(-1));
        await other.Tracker.TrackAsync(P("ann"), "buy", 5);
        var feed = new LiveFeed(watching.Get<StickleRuntime>());
        Assert.Equal(["Event Person 0 buy 5"], await NextAsync());
        Assert.Empty(await NextAsync());

        await other.Tracker.TrackAsync(P("ann"), "buy", 5);
        await other.Tracker.TrackAsync(StickleSubject.Of<Team>(1), "late", at: TestApp.Noon.AddMinutes(-2));
        await other.Tracker.SetAttributeAsync(P("ann"), "spend", 99);
        await other.Get<ISegmentExporter>().ExportAllAsync();
        Assert.Equal(["Event 1 late", "Event Person 0 buy 5", "Entered Person 0 Guarded"], await NextAsync());
        Assert.Empty(await NextAsync());

        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await using var stream = await watching.Client().GetStreamAsync("/stickle/live/stream", limit.Token);
        await using var messages = SseParser.Create(stream).EnumerateAsync(limit.Token).GetAsyncEnumerator();
        Assert.True(await messages.MoveNextAsync());
        await other.Tracker.TrackAsync(P("a b/c?"), "two\n\nlines");
        Assert.True(await messages.MoveNextAsync());
        Assert.Equal(
            ["event person a b/c? two\n\nlines"], JsonNode.Parse(messages.Current.Data).Lines("kind", "model", "key", "what"));

        async Task<IEnumerable<string>> NextAsync() =>
            (await feed.NextAsync(default)).Select(item => $"{item.Kind} {item.Name} {item.What} {item.Value}".TrimEnd());
    }

    [Theory, OnBoth]
    public async Task The_status_page_has_the_rejections_and_job_runs_of_every_instance(Db db)
    {
        await using var site = await StartAsync(db);
        await using (var other = await StartAsync(db, shared: site.Database))
        {
            await RejectAsync(other);
            await other.Get<Journal>().RunAsync(
                other.Get<IEnumerable<IRecurringJob>>().Single(job => job.Name == "prune"), default);
            await Assert.ThrowsAsync<TimeoutException>(() => other.Get<Journal>().RunAsync(new Failing(), default));
        }

        Assert.Equal(
            ["future_time 1 1 null"], (await site.PageAsync("status"))["losses"].Lines("reason", "day", "week", "example"));

        site.Clock.Advance(TimeSpan.FromDays(2));
        var refusal = await RejectAsync(site);
        var page = await site.PageAsync("status");
        Assert.Equal([$"future_time 1 2 {refusal.Message}"], page["losses"].Lines("reason", "day", "week", "example"));
        Assert.Equal(
            [("export-segments", "It took too long."), ("prune", null)],
            page["jobs"]!.AsArray().Where(
                job => job!["last"] is not null).Select(job => ((string?)job!["name"], (string?)job["last"]!["error"])));

        site.Clock.Advance(TimeSpan.FromDays(8));
        Assert.Empty((await site.PageAsync("status"))["losses"]!.AsArray());

        static Task<StickleInputException> RejectAsync(Site at) => Assert.ThrowsAsync<StickleInputException>(
            () => at.Tracker.TrackAsync(P("ann"), "buy", at: TestApp.Noon.AddYears(5)));
    }

    private sealed class Failing : IRecurringJob
    {
        public string Name => "export-segments";

        public TimeSpan Interval => TimeSpan.FromSeconds(5);

        public Task RunAsync(CancellationToken cancellationToken) => throw new TimeoutException("It took too long.");
    }
}

using System.Text;
using System.Text.Json.Nodes;
using Stickle.Hosting;
using Stickle.Operations;
using Stickle.Refine;
using Stickle.Tests.Lifecycle;
using Stickle.Tests.Segments;
using static Stickle.Tests.History.HistorySteps;

namespace Stickle.Tests.Frozen;

/// <summary>What a released version stored must keep its meaning. Fix a failure here in the code, and never in the files.</summary>
public class FrozenStorageTests
{
    public static IEnumerable<object[]> Databases =>
        from version in Release.Versions from db in Enum.GetValues<Db>() select new object[] { version, db };

    [Fact]
    public void A_migration_that_has_been_released_never_changes()
    {
        var pinned = Release.Versions.SelectMany(version => File.ReadAllLines(new Release(version).HashFile)).ToList();

        Assert.NotEmpty(pinned);
        Assert.True(
            !pinned.Except(Release.Hashes).Any(),
            $"Changed since it was frozen: {string.Join(", ", pinned.Except(Release.Hashes).Select(line => line[66..]))}. Add a "
            + "migration instead, or if that version is not released yet, run scripts/freeze-storage VERSION --overwrite.");
    }

    [Theory, MemberData(nameof(Databases))]
    public async Task A_database_of_an_earlier_release_gives_the_same_answers_and_takes_more(string version, Db db)
    {
        await using var database = TestDatabase.Absent(db);
        await new Release(version).RestoreAsync(database);
        var inbox = new Inbox();
        await using var app = new TestApp<FrozenDb>(database, FrozenApp.Setup(database, inbox));
        Assert.Empty(await app.EmptyTablesAsync());

        await app.Host.StartAsync();
        await app.AssertVerifiesAsync();
        await ReadAsync<Person>(app);
        await ReadAsync<Firm>(app);
        await ReadAsync<Device>(app);
        await ReadTheRestAsync(app, await File.ReadAllLinesAsync(new Release(version).StableIdFile));

        Assert.Equal(3, await app.Get<IParkedDeliveries>().RetryAsync());
        await app.PassAsync();
        await app.DeliverAsync();
        await WriteAsync<Person>(app, inbox, "ada/ü", "007", "Di O'Neil");
        await WriteAsync<Firm>(app, inbox, [.. "abd".Select(name => $"{name}0000000-0000-4000-8000-00000000000f")]);
        await WriteAsync<Device>(app, inbox, "1", "2", "4");
        Assert.DoesNotContain(await app.Exporter.ExportAllAsync(), export => export.Entered + export.Exited > 0);
        await app.AssertVerifiesAsync();
        Assert.Empty(app.Log);
    }

    private static async Task ReadAsync<T>(TestApp<FrozenDb> app)
        where T : Row
    {
        var (reader, buyers) = (app.Get<ISegmentReader>(), $"{typeof(T).Name}Buyers");
        var ordered = Filter.Text("plan").EqualTo("pro") & Filter.Number("seats").EqualTo(3) & Filter.Boolean("trial").IsTrue()
            & Filter.Date("ends").EqualTo("2026-07-01");
        await FindsAsync<T>(
            app,
            ("a", Filter.EventValue("purchase").Sum().BetweenDates("2026-01-01", "now").EqualTo(49.900001m)),
            ("a", Filter.EventCount("purchase").Count().BetweenDates("2026-04-10", "2026-06-09").EqualTo(2)),
            ("", Filter.EventCount("purchase").Count().BetweenDates("2026-04-11", "2026-06-08").GreaterThan(0)),
            ("a", Filter.EventCount(Filter.Event("purchase").Where(ordered)).Count().InLast(TimeSpan.FromDays(7)).EqualTo(1)),
            ("a", Filter.RequestCount("/reports/{id}").Count().BetweenDates("2026-06-09T08:00Z", "now").EqualTo(2)),
            ("a", Filter.SessionCount().Count().BetweenDates("2026-06-09", "2026-06-09").EqualTo(3)),
            ("b", Filter.EventCount("signup").Count().InLast(TimeSpan.FromDays(7)).EqualTo(1)),
            ("a", Filter.Text("plan").Contains("RÖ") & Filter.Text("plan").AsOf("2026-06-05").EqualTo("free")),
            ("a", Filter.Boolean("verified").IsTrue() & Filter.Date("born").EqualTo("1990-02-28")),
            ("a", Filter.Datetime("paid_at").EqualTo(June(8, 22))),
            ("bd", Filter.Number("score").GreaterThanOrEqualTo(21)),
            ("b", Filter.Segment(buyers).IsInSegment()),
            ("a", Filter.Segment(buyers).WasInSegmentAt(June(11, 0))),
            ("ad", Filter.Segment("Beta").IsInSegment()),
            ("a", Filter.Segment("Beta pros").IsInSegment()),
            ("bd", Filter.Segment("High").IsInSegment()));

        var model = app.Get<StickleRuntime>().Models.Of(typeof(T)).Name;
        Assert.Equal(
            ["12: 3 +1 -0 score 3/63/21/10.5/31.5"],
            Lines(await reader.StatisticsAsync((await reader.FindAsync(model, buyers))!, June(12), June(12), ["score"])));
        Assert.Equal("Testers who pay", (await reader.FindAsync(model, "Beta pros"))!.Description);
        Assert.Equal("Score is greater than 20", (await app.Get<IBlueprintSegments>().OpenAsync(model, "High"))!.Text);
    }

    private static async Task ReadTheRestAsync(TestApp<FrozenDb> app, string[] stableIds)
    {
        await FindsAsync<Person>(app, ("ab", Filter.Segment("Gold").IsInSegment()), ("d", Filter.Segment("Named d").IsInSegment()));
        Assert.Equal(
            [5_000_000_000],
            await app.Db.Teams.StickleWhere(Filter.Text("tier").EqualTo("gold")).Select(team => team.Id).ToListAsync());

        var stored = Assert.Single(await app.Get<IStoredFilters>().ListAsync("people"));
        Assert.Equal(["d.", "u."], stableIds.Select(id => id[..2]));
        foreach (var id in stableIds)
        {
            var linked = await app.Get<IRefiner>().FromStableIdAsync<Person>("people", id);
            Assert.Equal(["Di O'Neil"], await linked.Query.Select(person => person.Id).ToListAsync());
            Assert.Equal(("The d's", linked.Blueprint, June(10, 12)), (stored.Name, stored.Blueprint, stored.SavedAt));
        }

        using var export = new MemoryStream();
        await app.Get<ISubjectData>().ExportAsync(StickleSubject.Of<Person>("ada/ü"), export);
        var subject = JsonNode.Parse(Encoding.UTF8.GetString(export.ToArray()))!;
        Assert.Equal(("acme", "order-1"), ((string?)subject["memberships"]![0]!["company"], (string?)subject["events"]![0]!["id"]));

        await using var session = await app.Get<StickleRuntime>().OpenAsync(default);
        Assert.Equal(
            [("erased", 3L)], (await app.Get<Journal>().LossesAsync(session, default)).Select(loss => (loss.Reason, loss.Week)));
        Assert.Equal([("prune", June(15, 12))], (await Journal.RunsAsync(session, default)).Select(run => (run.Name, run.StartedAt)));
    }

    private static async Task WriteAsync<T>(TestApp<FrozenDb> app, Inbox inbox, params string[] keys)
        where T : Row
    {
        // One had not been routed, one was parked, and one was still a touch.
        Assert.Equal(
            new[] { $"ExitedSegment {keys[0]}", $"EnteredSegment {keys[1]}", $"EnteredSegment {keys[2]}" }.Order(),
            inbox.Heard.Where(heard => heard.Segment == $"{typeof(T).Name}Buyers")
                .Select(heard => $"{heard.GetType().Name} {heard.Key}").Order());

        var (a, c) = (await app.Db.RowAsync<T>("a"), await app.Db.RowAsync<T>("c"));
        await app.Tracker.TrackAsync(a, "purchase", 49.9m, id: "order-1");
        await app.Tracker.TrackAsync(a, "purchase", 0.1m, at: "2026-06-09T09:12Z", id: "order-2");
        await app.Tracker.SetAttributeAsync(a, "plan", "trial", at: "2026-06-04");
        await app.Tracker.TrackAsync(c, "signup");
        await app.VisitAsync<T>("visitor-1", "signup");
        await app.SignInAsync<T>("visitor-2", "d");

        var signups = Filter.EventCount("signup").Count().InLast(TimeSpan.FromDays(7));
        await FindsAsync<T>(
            app,
            ("a", Filter.EventValue("purchase").Sum().BetweenDates("2026-01-01", "now").EqualTo(50.000001m)),
            ("a", Filter.SessionCount().Count().BetweenDates("2026-06-09", "2026-06-09").EqualTo(2)),
            ("a", Filter.Text("plan").EqualTo("Prö") & Filter.Text("plan").AsOf("2026-06-05").EqualTo("trial")),
            ("b", signups.EqualTo(2)),
            ("d", signups.EqualTo(1)));
    }

    private static async Task FindsAsync<T>(TestApp<FrozenDb> app, params (string Names, Filter Filter)[] cases)
        where T : Row
    {
        foreach (var (names, filter) in cases)
        {
            var found = await app.Db.Set<T>().StickleWhere(filter).Select(row => row.Name).ToListAsync();
            Assert.True(names == string.Concat(found.Order()), $"{typeof(T).Name}: {filter} found [{string.Concat(found)}]");
        }
    }
}

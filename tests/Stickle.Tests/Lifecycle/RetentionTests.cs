using Stickle.Models;
using Stickle.Retention;
using Stickle.Rollups;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lifecycle;

public class RetentionTests
{
    [Theory, OnBoth]
    public async Task Nothing_is_deleted_unless_retention_is_set(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.Tracker.TrackAsync(U(1), "a", at: "1999-01-01T00:00Z");
        await app.StoreAsync(app.Did("v", "a", Noon.AddYears(-20)));

        var report = await PruneAsync(app);

        Assert.Equal((null, 0, 0, 0), (report.Settings.RawFromDay, report.Events, report.Rollups, report.Visitors));
        Assert.Equal(1, await EventsAsync(app));
    }

    [Theory, OnBoth]
    public async Task Whole_days_answer_as_before_once_their_raw_events_are_gone_and_late_facts_still_count_once(Db db)
    {
        await using var app = await StartAsync(db, users: 1, Keeping(raw: 5));
        await TrackAsync(app, "2026-06-01T10:00Z", "2026-06-09T23:50Z", "2026-06-10T00:00Z", "2026-06-11T10:00Z");
        await app.Tracker.SetAttributeAsync(U(1), "score", 1, at: "2026-01-01");
        await app.Tracker.SetAttributeAsync(U(1), "score", 2, at: "2026-01-02");

        Assert.Equal(2, (await PruneAsync(app)).Events);
        await TrackAsync(app, "2026-06-01T10:00Z", "2026-06-01T10:10Z", "2026-06-02T10:00Z");

        Assert.Equal(2, await EventsAsync(app));
        await app.AssertVerifiesAsync();
        await app.Get<RollupRebuilder>().RebuildAsync(null, default);
        Assert.Equal([1], await app.MatchAsync(
            Ever(6)
            & Filter.EventValue("a").Sum().BetweenDates("2026-06-01", "2026-06-09").EqualTo(6)
            & Filter.SessionCount().Count().BetweenDates("2026-06-01", "now").EqualTo(4)
            & Filter.Number("score").Count().BetweenDates("2026-01-01", "now").EqualTo(2)));
    }

    [Theory, OnBoth]
    public async Task A_process_that_has_not_heard_of_the_horizon_widens_its_edges_all_the_same(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await TrackAsync(app, "2026-03-01T06:00Z", "2026-06-09T06:00Z", "2026-06-09T18:00Z", "2026-06-10T18:00Z");
        var built = app.Db.Users.StickleWhere(Between("2026-06-09T12:00Z", "2026-06-10T12:00Z", 2));
        Assert.Empty(await built.IdsAsync());

        await using var worker = await StartAsync<AppDb>(db, Keeping(raw: 5) with { Database = app.Database });
        await PruneAsync(worker);

        Assert.Equal([1], await built.IdsAsync());
        Assert.Equal([1], await app.MatchAsync(
            Between("2026-03-01T12:00Z", "2026-06-09T12:00Z", 3)
            & Between("2026-06-09T11:00Z", "2026-06-09T12:00Z", 2)
            & Filter.EventValue("a").Sum().BetweenDates("2026-06-09T12:00Z", "now").EqualTo(4.5m)
            & Filter.SessionCount().Count().BetweenDates("2026-06-09T12:00Z", "now").EqualTo(3)));
    }

    [Theory, OnBoth]
    public async Task Rollup_retention_forgets_older_days_and_keeps_the_attribute_values_in_force(Db db)
    {
        await using var app = await StartAsync(db, users: 2, Keeping(rollups: 5));
        await TrackAsync(app, "2026-06-01T10:00Z", "2026-06-09T23:50Z", "2026-06-10T00:10Z", "2026-06-10T01:00Z");
        await app.Tracker.TrackAsync(U(2), "only long ago", at: "2026-01-01");
        foreach (var (day, score) in new[] { ("2026-01-01", 1), ("2026-02-01", 2), ("2026-06-12", 7) })
        {
            await app.Tracker.SetAttributeAsync(U(1), "score", score, at: day);
        }

        await PruneAsync(app);

        // The second joins the session that began before the horizon with the only one after it.
        await TrackAsync(app, "2026-06-01T10:00Z", "2026-06-10T00:35Z");

        Assert.Equal(
            [1],
            await app.MatchAsync(
                Ever(3)
                    & Filter.Number("score").Sum().BetweenDates("2026-01-01", "now").EqualTo(9)
                    & Filter
                        .Number("score")
                        .Increased()
                        .BetweenDateRanges(("2026-06-10", "2026-06-10"), ("2026-06-11", "now"))
                        .EqualTo(5)));
        Assert.Equal([1, 2], await app.MatchAsync(Filter.SessionCount().Count().BetweenDates("2020-01-01", "now").EqualTo(0)));
        Assert.Empty(await app.HoldersOfAsync("only long ago"));
        await app.AssertVerifiesAsync();
        await PruneAsync(app);
        Assert.Equal(["3|1"], await app.SqlAsync(t => $"""
            SELECT (SELECT count(*) FROM {t.For(KeyType.Integer).Identities}),
                (SELECT count(*) FROM {t.For(KeyType.Integer).Sessions})
            """));
    }

    [Theory, OnBoth]
    public async Task Idle_visitors_go_with_their_raw_events_and_active_ones_bring_their_older_days_to_a_merge(Db db)
    {
        await using var app = await StartAsync(db, users: 2, Keeping(raw: 5));
        var (old, horizon) = (Noon.AddDays(-20), Noon.AddDays(-5.5));
        await app.StoreAsync(app.Did("idle-one", "a", old), app.Had("idle-one", "plan", "x", old));
        await app.StoreAsync(
            app.Did("active", "a", old, 0.1m, "first"),
            app.Did("active", "a", horizon.AddMinutes(-5), 0.2m),
            app.Did("active", "a", horizon.AddMinutes(5), 0.3m));
        await app.Tracker.TrackAsync(U(1), "a", 1, at: old.AddMinutes(10));
        await app.MergeAsync("merged", 2);

        Assert.Equal(1, (await PruneAsync(app)).Visitors);
        await app.MergeAsync("active", 1);
        await app.Tracker.TrackAsync(U(1), "a", id: "first");
        await app.StoreAsync(app.Did("merged", "a", Noon));

        Assert.Empty(await app.HoldersOfAsync("idle-one"));
        Assert.Equal([2], await app.MatchAsync(Ever(1)));
        Assert.Equal([1], await app.MatchAsync(
            Ever(4)
            & Filter.EventValue("a").Sum().BetweenDates("2026-01-01", "now").EqualTo(1.6m)
            & Filter.SessionCount().Count().BetweenDates("2026-01-01", "now").EqualTo(2)));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task The_job_sweeps_once_a_day_in_batches_from_any_number_of_instances_and_never_moves_back(Db db)
    {
        await using var app = await StartAsync(db, users: 1, Keeping(raw: 1, rollups: 2));
        await using var other = await StartAsync<AppDb>(db, Keeping(raw: 1, rollups: 2) with { Database = app.Database });
        await using var relaxed = await StartAsync<AppDb>(db, Keeping(raw: 99) with { Database = app.Database });
        for (var i = 0; i < 5_500; i++)
        {
            app.Tracker.Track(U(1 + (i % 450)), "a", at: Noon.AddDays(-1));
        }

        await app.Tracker.FlushAsync();
        await app.Get<Pruner>().RunAsync(default);
        Assert.Equal(5_500, await EventsAsync(app));

        app.Clock.Advance(TimeSpan.FromDays(2));
        other.Clock.Advance(TimeSpan.FromDays(2));
        await Task.WhenAll(Task.Run(() => app.Get<Pruner>().RunAsync(default)), Task.Run(() => PruneAsync(other)));

        Assert.Equal(["0"], await app.SqlAsync(t => $"SELECT count(*) FROM {t.For(KeyType.Integer).Daily}"));
        Assert.Equal(0, await EventsAsync(app));
        Assert.Equal("2026-06-16T00:00:00Z", (await PruneAsync(relaxed)).Settings.RawFrom.ToString());
        await app.AssertVerifiesAsync();
    }

    internal static TestSetup Keeping(int? raw = null, int? rollups = null) =>
        new() { Options = options => (options.Retention.RawEventDays, options.Retention.RollupDays) = (raw, rollups) };

    internal static Task<PruneReport> PruneAsync(TestApp<AppDb> app, bool repartition = false) =>
        app.Get<Pruner>().PruneAsync(repartition, default);

    internal static Filter Ever(int times) => Between("2000-01-01", "2030-01-01", times);

    private static Filter Between(string from, string until, int times) =>
        Filter.EventCount("a").Count().BetweenDates(from, until).EqualTo(times);

    private static async Task TrackAsync(TestApp<AppDb> app, params string[] times)
    {
        foreach (var at in times)
        {
            await app.Tracker.TrackAsync(U(1), "a", 1.5m, at: at, id: at);
        }
    }

    private static async Task<int> EventsAsync(TestApp<AppDb> app) =>
        (await app.SqlAsync(t => $"SELECT 1 FROM {t.For(KeyType.Integer).Events} WHERE model = {app.Users().Id}")).Count;
}

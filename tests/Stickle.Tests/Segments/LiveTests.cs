using Stickle.Models;
using static Stickle.Tests.Segments.SegmentSteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class LiveTests
{
    [Theory, OnBoth]
    public async Task A_pass_evaluates_the_touched_subjects_and_leaves_what_time_changes_to_the_export(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        await app.SaveAsync("S", Bought | Filter.Number("score").GreaterThan(5));
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.PassAsync();
        Assert.Empty(await app.HistoryAsync());
        await app.Exporter.ExportAllAsync();

        app.Clock.Advance(TimeSpan.FromDays(8));
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.Tracker.SetAttributeAsync(U(3), "score", 6);
        await app.PassAsync();
        Assert.Equal([1, 2, 3], await app.MembersAsync("S"));
        await app.ExportDueAsync();
        await app.Exporter.ExportAllAsync();

        Assert.Equal(["S +1 quiet", "S +2", "S +3", "S -1"], await app.HistoryAsync());
        Assert.Empty(await app.SqlAsync(t => $"SELECT subject FROM {t.For(KeyType.Integer).Touches}"));
    }

    [Theory, OnBoth]
    public async Task A_fact_dated_ahead_touches_its_subject_again_when_its_time_comes(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.SaveAsync("S", Bought);
        await app.Exporter.ExportAllAsync();

        await app.Tracker.TrackAsync(U(1), "purchase", at: app.Now.AddSeconds(30));
        await app.PassAsync();
        await app.Exporter.ExportAllAsync();
        Assert.Empty(await app.MembersAsync("S"));
        app.Clock.Advance(TimeSpan.FromSeconds(30));
        await app.PassAsync();

        Assert.Equal([1], await app.MembersAsync("S"));
    }

    [Theory, OnBoth]
    public async Task Touches_outlive_the_process_that_wrote_them(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.SaveAsync("S", Bought);
        await app.Exporter.ExportAllAsync();
        await using (var writer = await StartAsync<AppDb>(db, new() { Database = app.Database }))
        {
            await writer.Tracker.TrackAsync(U(1), "purchase");
        }

        await app.PassAsync();

        Assert.Equal([1], await app.MembersAsync("S"));
    }

    [Theory, OnBoth]
    public async Task The_keys_restrict_the_result_and_not_the_input_and_paged_or_unlive_segments_wait_for_the_export(Db db)
    {
        await using var app = await StartAsync(
            db,
            users: 3,
            new() { Classes = [typeof(BelowBuyer), typeof(FirstBuyer), typeof(NotLive)] });
        await app.Tracker.TrackAsync(U(3), "purchase");
        await app.Exporter.ExportAllAsync();

        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.PassAsync();
        Assert.Equal(
            ["BelowBuyer +1 quiet", "BelowBuyer +2 quiet", "FirstBuyer +3 quiet", "NotLive +3 quiet"],
            await app.HistoryAsync());
        await app.Exporter.ExportAllAsync();

        Assert.Equal([1], await app.MembersAsync("FirstBuyer"));
        Assert.Equal([1, 3], await app.MembersAsync("NotLive"));
    }

    [Theory, OnBoth(true), OnBoth(false)]
    public async Task What_an_import_causes_is_quiet_whether_a_pass_or_an_export_finds_it(Db db, bool passFirst)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.SaveAsync("Live", Bought);
        await app.SaveAsync("Slow", Bought, new() { Live = false });
        await app.SaveAsync("Then", Filter.Segment("Slow").IsInSegment());
        await app.Exporter.ExportAllAsync();

        await app.ImportAsync(1, "purchase");
        await app.Tracker.TrackAsync(U(2), "purchase");
        await (passFirst ? app.PassAsync() : Task.CompletedTask);
        await app.Exporter.ExportAllAsync();
        app.Clock.Advance(TimeSpan.FromDays(8));
        await app.Exporter.ExportAllAsync();

        string[] names = ["Live", "Slow", "Then"];
        string[] each = ["+1 quiet", "+2", "-1", "-2"];
        Assert.Equal(names.SelectMany(name => each.Select(step => $"{name} {step}")), await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task Readers_follow_in_the_same_pass_and_the_same_export_and_a_diamond_is_fine(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.SaveAsync("S", Bought);
        await app.SaveAsync("Left", Filter.Segment("S").IsNotInSegment());
        await app.SaveAsync("Right", Filter.Segment("S").HasBeenInSegment());
        await app.SaveAsync("Both", Filter.Segment("Left").IsInSegment() & Filter.Segment("Right").IsInSegment());
        await app.Exporter.ExportAllAsync();

        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Get<Stickle.Segments.Live.LivePass>().RunAsync(default);
        Assert.Equal([2], await app.MembersAsync("Left"));
        app.Clock.Advance(TimeSpan.FromDays(8));
        await app.Exporter.ExportByNameAsync<User>("S");

        Assert.Equal(
            ["Both +1", "Left +1 quiet", "Left +2 quiet", "Left -1", "Left +1", "Right +1", "S +1", "S -1"],
            await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task A_segment_that_fails_keeps_its_members_blocks_no_other_and_resumes_by_itself(Db db)
    {
        var fault = new Fault();
        await using var app = await StartAsync(
            db,
            users: 2,
            new() { Classes = [typeof(Faulty)], Services = s => s.AddSingleton(fault) });
        await app.SaveAsync("Sound", Bought);
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Exporter.ExportAllAsync();

        fault.IsOn = true;
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.PassAsync();
        for (var i = 0; i < 2; i++)
        {
            app.Clock.Advance(TimeSpan.FromMinutes(1));
            await app.ExportDueAsync();
        }

        Assert.Equal(
            ["3|Out of order."],
            await app.SqlAsync(t => $"SELECT failures, error FROM {t.Segments} WHERE failures > 0"));
        Assert.Equal(["Faulty +1 quiet", "Sound +1 quiet", "Sound +2"], await app.HistoryAsync());
        fault.IsOn = false;
        app.Clock.Advance(TimeSpan.FromMinutes(1));
        await app.ExportDueAsync();
        Assert.Contains("Faulty +2", await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task A_query_that_never_ends_is_stopped_and_named(Db db)
    {
        await using var app = await StartAsync(
            db,
            users: 1,
            new()
            {
                Classes = [typeof(Endless)],
                Options = options => options.Segments.ExportTimeout = TimeSpan.FromSeconds(1),
            });

        var error = await Assert.ThrowsAsync<TimeoutException>(() => app.Exporter.ExportAsync<Endless>());

        Assert.Equal("The segment Endless took longer than its limit of 00:00:01.", error.Message);
        Assert.Equal(["1"], await app.SqlAsync(t => $"SELECT failures FROM {t.Segments}"));
    }

    [Fact]
    public async Task A_pass_goes_round_a_segment_that_is_being_exported_and_catches_up_after_on_PostgreSQL()
    {
        var gate = new Gate();
        await using var app = await StartAsync(
            Db.Postgres,
            users: 2,
            new() { Classes = [typeof(Gated)], Services = s => s.AddSingleton(gate) });
        await app.SaveAsync("Other", Bought);
        await app.SaveAsync("Reader", Bought & Filter.Segment<Gated>().IsNotInSegment());
        await app.Exporter.ExportAllAsync();
        gate.CloseOnNextExport();
        var export = app.Exporter.ExportAsync<Gated>();
        await gate.Reached;

        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.PassAsync();
        Assert.Equal(["Other +1"], await app.HistoryAsync());
        gate.Open();
        await export;
        await app.PassAsync();

        Assert.Equal(["Gated +1", "Other +1"], await app.HistoryAsync());
        Assert.Empty(await app.SqlAsync(t => $"SELECT subject FROM {t.For(KeyType.Integer).Touches}"));
    }

    private sealed class Fault
    {
        public bool IsOn { get; set; }
    }

    private sealed class Faulty(Fault fault) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            fault.IsOn ? throw new InvalidOperationException("Out of order.") : users.StickleWhere(Bought);
    }

    private sealed class Gated(Gate gate) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users)
        {
            gate.Pass();
            return users.StickleWhere(Bought);
        }
    }

    private sealed class Endless(AppDb db) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users)
        {
            var never = db.Database.SqlQuery<int>(
                $"""WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) AS "Value" FROM n""");
            return users.Where(user => never.Contains(user.Id));
        }
    }

    private sealed class BelowBuyer : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users)
        {
            var buyers = users.StickleWhere(Bought);
            return users.Where(user => buyers.Any(buyer => buyer.Id > user.Id));
        }
    }

    private sealed class FirstBuyer : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.StickleWhere(Bought).OrderBy(user => user.Id).Take(1);
    }

    [StickleSegmentMetadata(Live = false)]
    private sealed class NotLive : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(Bought);
    }
}

using Stickle.Models;
using Stickle.Tests.Segments;
using static Stickle.Tests.History.HistorySteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.History;

public class BackfillTests
{
    [Theory, OnBoth]
    public async Task A_backfill_sees_each_day_as_it_stood_and_tells_no_listener(Db db)
    {
        await using var app = await StartAsync(db, users: 4, new() { Classes = [typeof(Recent)] });
        foreach (var (user, day) in new[] { (1, 10), (1, 14), (2, 11), (3, 15), (4, 11) })
        {
            await app.Tracker.TrackAsync(U(user), "purchase", at: June(day, 10));
        }

        await app.Tracker.SetAttributeAsync(U(1), "score", 1, at: June(1, 0));
        await app.Tracker.SetAttributeAsync(U(1), "score", 7, at: June(11, 23));
        await app.Get<ISubjectData>().EraseAsync(U(4));
        await app.SaveAsync("Best", Filter.Segment<Recent>().IsInSegment() & Filter.Number("score").GreaterThan(5));
        var backfiller = app.Get<ISegmentBackfiller>();
        string[] recent =
        [
            "9: 0 +0 -0", "10: 1 +1 -0 score 1/1/1/1/1", "11: 2 +1 -0 score 1/7/7/7/7", "12: 1 +0 -1", "13: 0 +0 -1",
            "14: 1 +1 -0 score 1/7/7/7/7", "15: 2 +1 -0 score 1/7/7/7/7",
        ];

        var best = await backfiller.BackfillByNameAsync<User>("Best", June(9));

        Assert.Equal(new("user", "Best") { Days = 7, Entries = 2, Exits = 1 }, best);
        Assert.Equal(recent, await app.DaysAsync("Recent"));
        Assert.Equal(
            ["Recent 10 23:59 to 12 23:59", "Best 11 23:59 to 12 23:59", "Best 14 23:59 to", "Recent 14 23:59 to"],
            await app.StaysAsync(1));
        var reader = app.Get<ISegmentReader>();
        Assert.Equal(
            [new("1", June(15, 0).AddMicroseconds(-1)), new("3", Noon)],
            await reader.MembersAsync(await reader.GetAsync<Recent>()));
        Assert.Equal([2], await app.MatchAsync(Filter.Segment<Recent>().WasInSegmentAt(June(12))));

        // Again from a later day, after a late fact: the earlier days stay.
        await app.Tracker.TrackAsync(U(2), "purchase", at: June(13, 10));
        await backfiller.BackfillAsync<Recent>(new(2026, 6, 12));
        Assert.Equal(
            [.. recent[..4], "13: 1 +0 -0", "14: 2 +1 -0 score 1/7/7/7/7", "15: 2 +1 -1 score 1/7/7/7/7"],
            await app.DaysAsync("Recent"));
        await app.ExportDueAsync();
        await app.PassAsync();
        Assert.Equal(0, await app.WaitingTransitionsAsync());

        app.Clock.SetUtcNow(June(16, 11));
        await app.Exporter.ExportAsync<Recent>();
        Assert.Equal("16: 1 +0 -1", (await app.DaysAsync("Recent"))[^1]);
        Assert.Equal(2, await app.WaitingTransitionsAsync());

        var tooEarly = await Assert.ThrowsAsync<StickleInputException>(
            () => backfiller.BackfillByNameAsync<User>("Best", June(1)));
        Assert.Contains("it reads Recent, whose history starts on 2026-06-09", tooEarly.Message);
        await Assert.ThrowsAsync<StickleInputException>(() => backfiller.BackfillAsync<Recent>(June(17)));
    }

    [Theory, OnBoth]
    public async Task Listeners_still_hear_of_what_was_pending_at_a_backfill_and_of_nothing_that_it_causes(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        await app.Tracker.TrackAsync(U(1), "purchase", at: June(2, 10));
        await app.SaveAsync("Buyers", SegmentSteps.Bought);
        var known = Filter.Segment("Buyers").HasBeenInSegment() | Filter.Number("score").GreaterThan(5);
        await app.SaveAsync("Known", known, new() { AlwaysNotify = true });
        await app.Exporter.ExportAllAsync();
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.Tracker.SetAttributeAsync(U(3), "score", 6);

        await app.Get<ISegmentBackfiller>().BackfillByNameAsync<User>("Buyers", June(1));
        await app.ExportDueAsync();
        await app.PassAsync();

        Assert.Equal([1, 2, 3], await app.MembersAsync("Known"));
        Assert.Equal(["Buyers|2", "Known|2", "Known|3"], await app.SqlAsync(t => $"""
            SELECT name, subject FROM {t.For(KeyType.Integer).Outbox} JOIN {t.Segments} ON id = segment ORDER BY name, subject
            """));
    }

    [Theory, OnBoth]
    public async Task Evaluating_only_those_whose_windows_changed_gives_the_history_of_evaluating_everyone(Db db)
    {
        await using var app = await StartAsync(db, users: 12);
        var random = new Random(4);
        foreach (var user in Enumerable.Range(0, 60).Select(_ => U(random.Next(1, 12))))
        {
            app.Tracker.Track(user, random.Next(3) == 0 ? "b" : "a", value: random.Next(9), at: Noon.AddHours(-random.Next(340)));
        }

        await app.Tracker.FlushAsync();
        var (a, hours) = (Filter.EventCount("a").Count(), TimeSpan.FromHours(1));
        Filter[] filters =
        [
            a.InLast(55 * hours).EqualTo(0) | !Filter.EventValue("b").Sum().BetweenDates(June(4, 9), "now").LessThan(6),
            a.Decreased().BetweenDateRanges(("-100h", "-2d"), ("-2d", "now")),
            a.BetweenDates(June(3), June(30)).GreaterThan(1) & Filter.SessionCount().Count().InLast(24 * hours).EqualTo(0),
        ];
        foreach (var (index, filter) in filters.Index())
        {
            await app.SaveAsync($"Few{index}", filter);
            await app.SaveAsync($"All{index}", filter & Filter.Text("unset").IsNull());
        }

        await app.Get<ISegmentBackfiller>().BackfillAllAsync(June(1));

        var history = (await app.SqlAsync(t => $"""
            SELECT name, subject, at, entered FROM {t.For(KeyType.Integer).SegmentHistory} JOIN {t.Segments} ON id = segment
            ORDER BY name, at, subject
            """)).ToLookup(step => step[..3], step => step[3..]);
        Assert.Equal(history["All"], history["Few"]);
        Assert.True(history["All"].Count() > 100);
    }

    [Theory, OnBoth]
    public async Task A_segment_that_reads_what_has_no_history_is_refused_by_name(Db db)
    {
        Type[] classes = [typeof(OnPro), typeof(OrInAcme), typeof(WithCompanies), typeof(BySystemClock), typeof(ByKey)];
        await using var app = await StartAsync(db, users: 2, new() { Classes = classes });
        await app.Tracker.TrackAsync(U(2), "purchase", at: June(14, 10));
        await app.SaveAsync("ReadsOnPro", Filter.Segment<OnPro>().IsInSegment());
        await app.SaveAsync("SinceThe14th", Filter.EventCount("purchase").Count().BetweenDates(June(14), "now").EqualTo(0));
        var backfiller = app.Get<ISegmentBackfiller>();

        var error = await Assert.ThrowsAsync<StickleInputException>(() => backfiller.BackfillAsync<OnPro>(June(1)));
        Assert.StartsWith(
            "OnPro cannot be backfilled, because it reads User.Plan, of which Stickle has no history.", error.Message);
        Assert.Empty(await app.HistoryAsync());

        var results = await backfiller.BackfillAllAsync(June(12));
        Assert.Equal(
            [
                "ByKey: 1", "BySystemClock: it reads the system clock", "OnPro: it reads User.Plan",
                "OrInAcme: it reads Company.Name, User.Company", "ReadsOnPro: it reads OnPro", "SinceThe14th: 2",
                "WithCompanies: it reads the table of Company",
            ],
            results.Select(result => $"{result.Name}: "
                + (result.Refusal?.Split([", because ", ", of which", ". "], default)[1] ?? $"{result.Entries}")));
        Assert.Equal(["12: 2 +2 -0", "13: 2 +0 -0", "14: 1 +0 -1", "15: 1 +0 -0"], await app.DaysAsync("SinceThe14th"));
    }

    [StickleSegmentMetadata(AlwaysNotify = true)]
    private sealed class Recent(TimeProvider clock) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(
            Filter.EventCount("purchase").Count().BetweenDates(clock.GetUtcNow().AddDays(-2), June(30)).GreaterThan(0));
    }

    private sealed class OnPro : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.Where(user => user.Plan == "pro").StickleWhere(SegmentSteps.Bought);
    }

    private sealed class OrInAcme : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.Where(user => user.Company!.Name == "Acme").StickleOrWhere(SegmentSteps.Bought);
    }

    private sealed class WithCompanies(AppDb db) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.Where(user => db.Companies.Any());
    }

    private sealed class BySystemClock : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(
            Filter.EventCount("purchase").Count().BetweenDates(DateTime.UtcNow.AddDays(-2), DateTime.UtcNow).GreaterThan(0));
    }

    private sealed class ByKey : Segment<User>
    {
        private readonly User _staff = new() { Id = 1, Name = "Staff" };

        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.Where(user => user.Id != _staff.Id && _staff.Name != "");
    }
}

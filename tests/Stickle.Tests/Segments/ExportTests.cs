using Stickle.Models;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class ExportTests
{
    [Theory, OnBoth]
    public async Task An_export_writes_only_the_differences_and_records_each_entry_and_exit(Db db)
    {
        await using var app = await StartAsync(db, users: 4, new() { Classes = [typeof(Buyers)] });
        await app.Tracker.TrackAsync(U(1), "purchase", at: app.Now.AddDays(-6));
        await app.Tracker.TrackAsync(U(2), "purchase");

        var first = await app.Exporter.ExportAsync<Buyers>();
        var unchanged = await app.Exporter.ExportAsync<Buyers>();
        app.Clock.Advance(TimeSpan.FromDays(2));
        await app.Tracker.TrackAsync(U(3), "purchase");
        var later = await app.Exporter.ExportAsync<Buyers>();

        Assert.Equal([(2, 2, 0), (2, 0, 0), (2, 1, 1)], new[] { first, unchanged, later }.Select(Counts));
        Assert.Equal(["1|1|in", "2|1|in", "1|3|out", "3|3|in"], await HistoryAsync(app));
        Assert.Equal([2, 3], await app.MatchAsync(Filter.Segment<Buyers>().IsInSegment()));
        Assert.Equal([1, 4], await app.MatchAsync(Filter.Segment("Buyers").IsNotInSegment()));
        Assert.Equal([1, 2, 3], await app.MatchAsync(Filter.Segment<Buyers>().HasBeenInSegment()));
        Assert.Equal([4], await app.MatchAsync(Filter.Segment<Buyers>().NeverBeenInSegment()));
    }

    [Theory, OnBoth]
    public async Task An_unknown_or_unexported_segment_is_an_error_until_it_is_exported(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new() { Classes = [typeof(Buyers)] });

        var unknown = await Assert.ThrowsAsync<StickleInputException>(() =>
            app.MatchAsync(Filter.Segment("buyer").IsInSegment()));
        var unexported = await Assert.ThrowsAsync<StickleInputException>(() =>
            app.MatchAsync(Filter.Segment<Buyers>().IsNotInSegment()));
        await using var other = await StartAsync<AppDb>(db, new() { Database = app.Database, Classes = [typeof(Buyers)] });
        await other.Exporter.ExportAllAsync();

        Assert.Equal("There is no segment 'buyer' of user. The nearest names are: Buyers.", unknown.Message);
        Assert.Contains("'Buyers' has never been exported", unexported.Message);
        Assert.Equal([1], await app.MatchAsync(Filter.Segment<Buyers>().IsNotInSegment()));
    }

    [Theory, OnBoth]
    public async Task A_segment_takes_services_and_may_join_page_or_start_from_the_class(Db db)
    {
        await using var app = await StartAsync(
            db,
            users: 3,
            new() { Classes = [typeof(Joined), typeof(Newest), typeof(FromClass)] });
        await app.AddAsync(new Company { Id = 1 }, new Company { Id = 2 });

        var exports = await app.Exporter.ExportAllAsync();

        Assert.Equal(
            [("FromClass", 1), ("Joined", 3), ("Newest", 2)],
            exports.Select(export => (export.Name, (int)export.Members)));
        Assert.Equal([2, 3], await app.MatchAsync(Filter.Segment<Newest>().IsInSegment()));
    }

    [Theory, OnBoth]
    public async Task A_failed_export_changes_nothing_and_stops_no_other(Db db)
    {
        await using var app = await StartAsync(db, users: 2, new() { Classes = [typeof(Buyers), typeof(Brittle)] });
        await app.Exporter.ExportAllAsync();
        await app.Tracker.TrackAsync(U(1), "purchase");
        app.Clock.Advance(TimeSpan.FromDays(1));

        var error = await Assert.ThrowsAsync<AggregateException>(() => app.Exporter.ExportAllAsync());

        Assert.StartsWith("These segments could not be exported: Brittle.", error.Message);
        Assert.Equal([1, 2], await app.MatchAsync(Filter.Segment<Brittle>().IsInSegment()));
        Assert.Equal([1], await app.MatchAsync(Filter.Segment<Buyers>().IsInSegment()));
        Assert.Equal(
            ["Brittle|1"],
            await app.SqlAsync(t => $"SELECT name, failures FROM {t.Segments} WHERE error LIKE '%no_such_table%'"));
    }

    [Theory, OnBoth]
    public async Task A_saved_segment_is_exported_after_those_it_reads_and_keeps_its_history_when_replaced(Db db)
    {
        await using var app = await StartAsync(db, users: 2, new() { Classes = [typeof(Buyers)] });
        var saved = app.Get<ISavedSegments>();
        await app.Tracker.TrackAsync(U(1), "purchase");

        await saved.SaveAsync<User>("All but buyers", Filter.Segment<Buyers>().IsNotInSegment());
        var first = await app.Exporter.ExportByNameAsync<User>("All but buyers");
        await app.Tracker.TrackAsync(U(2), "purchase");
        var all = await app.Exporter.ExportAllAsync();
        await saved.SaveAsync<User>("All but buyers", Filter.Text("plan").IsNull());

        Assert.Equal((1, 1, 0), Counts(first));
        Assert.Equal([("Buyers", (2, 1, 0)), ("All but buyers", (0, 0, 1))], all.Select(export => (export.Name, Counts(export))));
        Assert.Equal([2], await app.MatchAsync(Filter.Segment("All but buyers").HasBeenInSegment()));
        Assert.Equal((2, 2, 0), Counts(await app.Exporter.ExportByNameAsync<User>("All but buyers")));
    }

    [Theory, OnBoth]
    public async Task A_filter_that_could_never_be_exported_is_refused_when_saved(Db db)
    {
        await using var app = await StartAsync(db, setup: new() { Classes = [typeof(Buyers)] });
        var saved = app.Get<ISavedSegments>();
        await saved.SaveAsync<User>("A", Filter.All());
        await saved.SaveAsync<User>("B", Filter.Segment("A").IsInSegment());

        Assert.Contains("A → B → A", await RefusalAsync("A", Filter.Segment("B").IsInSegment()));
        Assert.Contains("no segment 'Buyerz'", await RefusalAsync("C", Filter.Segment("Buyerz").IsInSegment()));
        Assert.Contains("is a segment class", await RefusalAsync("Buyers", Filter.All()));
        Assert.Contains(
            "is after the end",
            await RefusalAsync("C", Filter.SessionCount().Count().BetweenDates("now", "-1d").EqualTo(0)));

        async Task<string> RefusalAsync(string name, Filter filter) =>
            (await Assert.ThrowsAsync<StickleInputException>(() => saved.SaveAsync<User>(name, filter))).Message;
    }

    [Theory, OnBoth]
    public async Task Exports_at_the_same_time_record_each_entry_once(Db db)
    {
        await using var app = await StartAsync(db, users: 2, new() { Classes = [typeof(Buyers)] });
        await app.Tracker.TrackAsync(U(2), "purchase");
        var exporter = app.Exporter;

        var exports = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => exporter.ExportAsync<Buyers>())));

        Assert.Equal(1, exports.Sum(export => export.Entered));
        Assert.Equal(["2|1|in"], await HistoryAsync(app));
    }

    private static (int Members, int Entered, int Exited) Counts(SegmentExport export) =>
        ((int)export.Members, (int)export.Entered, (int)export.Exited);

    private static Task<List<string>> HistoryAsync(TestApp<AppDb> app) =>
        app.SqlAsync(tables =>
            $"SELECT subject, version, CASE WHEN entered THEN 'in' ELSE 'out' END "
                + $"FROM {tables.For(KeyType.Integer).SegmentHistory} ORDER BY version, subject");

    private sealed class Buyers : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.StickleWhere(Filter.EventCount("purchase").Count().InLast(TimeSpan.FromDays(7)).GreaterThan(0));
    }

    private sealed class Joined(AppDb db) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.SelectMany(_ => db.Companies, (user, _) => user);
    }

    private sealed class Newest : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.Include(user => user.Company).OrderByDescending(user => user.Id).Take(2);
    }

    private sealed class FromClass : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => User.Query().Where(user => user.Name == "User 2");
    }

    private sealed class Brittle(AppDb db, TimeProvider clock) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            clock.GetUtcNow() == Noon ? users : db.Users.FromSql($"SELECT * FROM no_such_table");
    }
}

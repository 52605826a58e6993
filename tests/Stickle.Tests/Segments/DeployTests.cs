using static Stickle.Tests.Segments.SegmentSteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class DeployTests
{
    [Theory, OnBoth]
    public async Task A_changed_class_is_exported_at_once_and_quietly_and_an_unchanged_one_is_not(Db db)
    {
        await using var first = await DeployAsync(db, null, new(Days: 7, Above: 0), users: 3);
        await first.SaveAsync("Reader", Filter.Segment<Tunable>().IsInSegment());
        await first.Tracker.TrackAsync(U(1), "purchase", at: Noon.AddDays(-6.9));
        await first.Tracker.TrackAsync(U(2), "purchase", at: Noon.AddDays(-10));
        await first.ExportDueAsync();
        await first.PassAsync();

        await RedeployAsync(new(Days: 7, Above: 0), Noon.AddHours(7));
        await RedeployAsync(new(Days: 14, Above: 0), Noon.AddHours(8));
        await RedeployAsync(new(Days: 14, Above: 1), Noon.AddHours(9));

        string[] each = ["+1 quiet", "-1", "+1 quiet", "+2 quiet", "-1 quiet"];
        Assert.Equal(
            [.. each.Select(step => $"Reader {step}"), .. each.Select(step => $"Tunable {step}")],
            await first.HistoryAsync());

        async Task RedeployAsync(Tuning tuning, DateTimeOffset now)
        {
            await using var app = await DeployAsync(db, first.Database, tuning, now: now);
            await app.ExportDueAsync();
            await app.PassAsync();
        }
    }

    [Theory, OnBoth]
    public async Task During_a_rolling_deploy_the_old_version_leaves_the_segment_to_the_new_and_loses_it_nothing(Db db)
    {
        await using var old = await DeployAsync(db, null, new(Days: 7, Above: 0), users: 2);
        await old.ExportDueAsync();
        await using var next = await DeployAsync(db, old.Database, new(Days: 7, Above: 1));
        await next.ExportDueAsync();

        await old.Tracker.TrackAsync(U(1), "purchase", at: Noon.AddHours(-1));
        await old.Tracker.TrackAsync(U(2), "purchase", at: Noon.AddHours(-1));
        await old.PassAsync();
        await old.ExportDueAsync();
        Assert.Empty(await old.HistoryAsync());
        await next.PassAsync();

        Assert.Equal(["Tunable +2"], await old.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task A_segment_that_asks_for_it_notifies_of_its_first_members(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.SaveAsync("Asked", Filter.All(), new() { AlwaysNotify = true });

        await app.ExportDueAsync();

        Assert.Equal(["Asked +1"], await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task A_renamed_class_keeps_its_history_and_a_removed_one_is_archived_until_it_is_deleted(Db db)
    {
        await using var before = await StartAsync(db, users: 1, new() { Classes = [typeof(OldName)] });
        await before.SaveAsync("Reader", Filter.Segment("OldName").IsInSegment());
        await before.Exporter.ExportAllAsync();

        await using var renamed = await StartAsync<AppDb>(db, new() { Database = before.Database, Classes = [typeof(NewName)] });
        await renamed.Exporter.ExportAllAsync();
        Assert.Equal([1], await renamed.MatchAsync(Filter.Segment<NewName>().IsInSegment()));
        Assert.Contains("is a segment class", await RefusalAsync(renamed, "NewName"));

        // A process without the class hands its touches on, until the class is archived.
        await using (var unaware = await StartAsync<AppDb>(db, new() { Database = before.Database }))
        {
            await unaware.Tracker.TrackAsync(U(1), "visit");
            await unaware.Get<Stickle.Segments.Live.LivePass>().RunAsync(default);
        }

        Assert.Equal(["1"], await TouchedAsync(before));
        await using var removed = await StartAsync<AppDb>(
            db,
            new() { Database = before.Database, Options = o => o.RunWorkers = true });
        Assert.Equal(["NewName"], await removed.SqlAsync(t => $"SELECT name FROM {t.Segments} WHERE archived"));
        Assert.Empty(await TouchedAsync(removed));
        Assert.Equal(["NewName +1 quiet", "Reader +1 quiet"], await removed.HistoryAsync());
        Assert.Equal("NewName cannot be deleted, because it is read by Reader.", await RefusalAsync(removed, "NewName"));
        await removed.Get<ISavedSegments>().DeleteAsync<User>("Reader");
        await removed.Get<ISavedSegments>().DeleteAsync<User>("NewName");
        var roster = removed.Get<Hosting.StickleRuntime>().Models.Of(typeof(User)).RosterId;
        Assert.Empty(await removed.SqlAsync(
            t => $"SELECT subject FROM {t.For(Models.KeyType.Integer).SegmentHistory} WHERE segment <> {roster}"));
        Assert.Contains("no segment 'Reader'", await RefusalAsync(removed, "Reader"));

        static Task<List<string>> TouchedAsync(TestApp<AppDb> app) => app.SqlAsync(t => $"""
            SELECT subject FROM {t.For(Models.KeyType.Integer).Touches} JOIN {t.Segments} ON id = segment WHERE name = 'NewName'
            """);

        static async Task<string> RefusalAsync(TestApp<AppDb> app, string name) =>
            (await Assert.ThrowsAsync<StickleInputException>(() => app.Get<ISavedSegments>().DeleteAsync<User>(name))).Message;
    }

    [Theory, OnBoth]
    public async Task A_circle_of_classes_is_an_error_that_names_it(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new() { Classes = [typeof(Hen), typeof(Egg)] });

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => app.Exporter.ExportAsync<Hen>());

        Assert.Contains("in a circle: Hen → Egg → Hen.", error.Message);
    }

    [Theory, OnBoth]
    public async Task A_definition_that_is_edited_during_exports_ends_with_its_own_members(Db db)
    {
        await using var app = await StartAsync(db, users: 9);
        await Task.WhenAll(Enumerable.Range(1, 9).Select(user => app.Tracker.SetAttributeAsync(U(user), "score", user)).ToList());
        await app.SaveAsync("S", Filter.All());
        var (exporter, saved) = (app.Exporter, app.Get<ISavedSegments>());

        foreach (var score in Enumerable.Range(1, 9))
        {
            await Task.WhenAll(
                Task.Run(() => exporter.ExportByNameAsync<User>("S")),
                Task.Run(() => saved.SaveAsync<User>("S", Filter.Number("score").EqualTo(score))));
            await app.ExportDueAsync();
            Assert.Equal([score], await app.MembersAsync("S"));
        }

        Assert.All(await app.HistoryAsync(), transition => Assert.EndsWith("quiet", transition));
    }

    private static Task<TestApp<AppDb>> DeployAsync(
        Db db,
        TestDatabase? database,
        Tuning tuning,
        int users = 0,
        DateTimeOffset? now = null) =>
        StartAsync(
            db,
            users,
            new()
            {
                Database = database,
                Classes = [typeof(Tunable)],
                Now = now ?? Noon,
                Services = services => services.AddSingleton(tuning),
            });

    private sealed record Tuning(int Days, int Above);

    private sealed class Tunable(Tuning tuning, TimeProvider clock) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users)
        {
            var now = clock.GetUtcNow();
            return users.Where(user => user.Id > tuning.Above)
                .StickleWhere(Filter.EventCount("purchase").Count().BetweenDates(now.AddDays(-tuning.Days), now).GreaterThan(0));
        }
    }

    private sealed class OldName : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users;
    }

    [StickleSegmentMetadata(Key = "OldName")]
    private sealed class NewName : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users;
    }

    private sealed class Hen : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.StickleWhere(Filter.Segment<Egg>().IsInSegment() & Bought);
    }

    private sealed class Egg : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(Filter.Segment<Hen>().IsInSegment());
    }
}

using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class ScheduleTests
{
    [Theory, OnBoth]
    public async Task Each_segment_is_exported_at_its_interval_and_a_restart_does_not_reset_the_clock(Db db)
    {
        await using var database = await TestDatabase.CreateAsync(db);

        Assert.Equal(["Hourly|1", "Usual|1"], await AfterRestartAsync(0));
        Assert.Equal(["Hourly|1", "Usual|1"], await AfterRestartAsync(59));
        Assert.Equal(["Hourly|2", "Usual|1"], await AfterRestartAsync(60));
        Assert.Equal(["Hourly|3", "Usual|1"], await AfterRestartAsync(359));
        Assert.Equal(["Hourly|3", "Usual|2"], await AfterRestartAsync(360));
        Assert.Equal(["Hourly|3", "Usual|3"], await AfterRestartAsync(370, frequency: "10"));

        async Task<List<string>> AfterRestartAsync(int minutes, string? frequency = null)
        {
            await using var app = await StartAsync<AppDb>(db, new()
            {
                Database = database,
                Classes = [typeof(Hourly), typeof(Usual)],
                Now = Noon.AddMinutes(minutes),
                Configuration = { ["STICKLE_FREQUENCY_EXPORT_SEGMENTS"] = frequency },
            });
            await app.ExportDueAsync();
            return await VersionsAsync(app);
        }
    }

    [Theory, OnBoth]
    public async Task Quartz_exports_a_new_segment_by_itself(Db db)
    {
        await using var app = await StartAsync<AppDb>(
            db,
            new() { Classes = [typeof(Hourly)], Options = options => options.RunWorkers = true });

        await EventuallyAsync(async () => await VersionsAsync(app) is ["Hourly|1"]);

        Assert.Equal(
            ["Every hour|All users|60"],
            await app.SqlAsync(t => $"SELECT title, description, export_interval FROM {t.Segments}"));
        Assert.Empty(app.Log);
    }

    [Theory, OnBoth]
    public async Task A_redefined_segment_is_due_at_once_and_a_failed_one_after_a_pause(Db db)
    {
        await using var app = await StartAsync<AppDb>(db, new() { Classes = [typeof(FailsAtNoon)] });
        await app.Get<ISavedSegments>().SaveAsync<User>("Saved", Filter.All());
        await app.ExportDueAsync();
        await app.Get<ISavedSegments>().SaveAsync<User>("Saved", Filter.Any());

        await app.ExportDueAsync();
        Assert.Equal(["FailsAtNoon|0", "Saved|2"], await VersionsAsync(app));
        Assert.Contains("FailsAtNoon could not be exported", Assert.Single(app.Log));

        app.Clock.Advance(TimeSpan.FromSeconds(10));
        await app.ExportDueAsync();
        Assert.Equal(["FailsAtNoon|1", "Saved|2"], await VersionsAsync(app));
    }

    private static Task<List<string>> VersionsAsync(TestApp<AppDb> app) =>
        app.SqlAsync(t => $"SELECT name, version FROM {t.Segments} ORDER BY name");

    [StickleSegmentMetadata(Name = "Every hour", Description = "All users", ExportInterval = 60)]
    private sealed class Hourly : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users;
    }

    private sealed class Usual : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users;
    }

    private sealed class FailsAtNoon(TimeProvider clock) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            clock.GetUtcNow() == Noon ? throw new InvalidOperationException("It is noon.") : users;
    }
}

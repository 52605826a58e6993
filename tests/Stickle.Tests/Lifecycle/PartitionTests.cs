using Stickle.Import;
using Stickle.Retention;
using static Stickle.Tests.Lifecycle.RetentionTests;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lifecycle;

/// <summary>PostgreSQL only: SQLite keeps its events in one table.</summary>
public class PartitionTests
{
    [Fact]
    public async Task Events_written_before_and_while_partitions_are_created_all_arrive_and_old_months_are_dropped_whole()
    {
        await using var app = await StartAsync(Db.Postgres, users: 1, Keeping(raw: 40));
        await using var other = await StartAsync<AppDb>(Db.Postgres, new() { Database = app.Database });
        await app.Tracker.TrackAsync(U(1), "a", at: "2026-05-20");
        var writing = Task.Run(async () =>
        {
            for (var i = 0; i < 60; i++)
            {
                await app.Tracker.TrackAsync(U(1), "a", at: Noon.AddMonths(i % 3));
            }
        });

        await Task.WhenAll(writing, app.Get<Pruner>().RunAsync(default), other.Get<Pruner>().RunAsync(default));
        await PruneAsync(app);
        Assert.Equal(["2026_06|20", "2026_07|20", "2026_08|20", "default|1"], await PlacesAsync(app));

        app.Clock.SetUtcNow(new(2026, 8, 30, 0, 0, 0, TimeSpan.Zero));
        var report = await PruneAsync(app);

        // June, for the users' keys and for anonymous ids.
        Assert.Equal((2, 21), (report.PartitionsDropped, report.Events));
        Assert.Equal(["2026_08|20"], await PlacesAsync(app));
        Assert.Equal([1], await app.MatchAsync(Ever(61)));
        await app.AssertVerifiesAsync();
    }

    [Fact]
    public async Task An_import_makes_partitions_for_its_busy_months_only()
    {
        await using var app = await StartAsync(Db.Postgres);
        var file = Path.GetTempFileName();
        await File.WriteAllLinesAsync(
            file, ["user_id,time,event", "1,1999-01-01,a", .. Enumerable.Range(1, 1_000).Select(user => $"{user},2020-02-29,a")]);

        await app.Get<Importer>().ImportAsync(file, app.Users(), new(), null, default);
        File.Delete(file);

        Assert.Equal(["2020_02|1000", "default|1"], await PlacesAsync(app));
    }

    [Fact]
    public async Task A_long_reader_of_events_postpones_a_partition_and_holds_up_no_write()
    {
        await using var app = await StartAsync(Db.Postgres, users: 1);
        await using (await app.Db.Database.BeginTransactionAsync())
        {
            await app.Db.Database.ExecuteSqlRawAsync("SELECT FROM stickle_data.events_bigint");

            await Task.WhenAll(
                new PartitionKeeper(app.Get<Hosting.StickleRuntime>()).CreateAheadAsync(Models.KeyType.Integer, default),
                app.Host.Services.GetRequiredService<IStickleTracker>().TrackAsync(U(1), "a"));

            Assert.Contains("partition of events for 2026-06", Assert.Single(app.Log));
            Assert.Equal(["default|1"], await PlacesAsync(app));
        }

        await PruneAsync(app);
        Assert.Equal(["2026_06|1"], await PlacesAsync(app));
    }

    [Fact]
    public async Task A_month_too_large_to_move_in_a_moment_moves_only_when_asked()
    {
        await using var app = await StartAsync(Db.Postgres);
        await app.SqlAsync(_ => $"""
            INSERT INTO stickle_data.events_bigint (subject, at, metric, model, kind, offline)
            SELECT n, '2026-01-31 23:59:59+00', 1, 1, 1, false FROM generate_series(1, 25001) n
            """);

        Assert.Contains("--repartition", Assert.Single((await PruneAsync(app)).Problems));
        Assert.Equal(["default|25001"], await PlacesAsync(app));
        Assert.Empty((await PruneAsync(app, repartition: true)).Problems);
        Assert.Equal(["2026_01|25001"], await PlacesAsync(app));
    }

    private static Task<List<string>> PlacesAsync(TestApp<AppDb> app) =>
        app.SqlAsync(_ =>
            $"SELECT right(tableoid::regclass::text, 7), count(*) FROM stickle_data.events_bigint GROUP BY 1 ORDER BY 1");
}

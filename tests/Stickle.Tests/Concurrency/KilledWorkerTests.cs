using MediatR;
using Stickle.Models;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Concurrency;

public class KilledWorkerTests
{
    private const int Users = 30;

    [Fact]
    public async Task With_one_worker_killed_mid_export_and_one_mid_delivery_no_transition_is_lost_or_doubled_on_PostgreSQL()
    {
        await using var app = await StartAsync(Db.Postgres, Users);
        await app.SqlAsync(_ => $"CREATE TABLE heard (id uuid, subject integer)");
        await app.SaveAsync("Buyers", SegmentSteps.Bought, new() { Live = false });
        await app.Exporter.ExportAllAsync();
        await Task.WhenAll(Enumerable.Range(1, Users).Select(user => app.Tracker.TrackAsync(U(user), "purchase")).ToList());

        // The export records its differences, and then waits here to write the members.
        await using (await app.Db.Database.BeginTransactionAsync())
        {
            await app.Db.Database.ExecuteSqlAsync($"LOCK TABLE stickle_data.segment_members_bigint IN SHARE MODE");
            await using var exporting = ChildProcess.Start(WorkAsync, app.Database.ConnectionString, "0");
            await EventuallyAsync(async () => await app.SqlAsync(_ => $"""
                SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'
                AND query LIKE 'DELETE FROM stickle_data.segment_members%'
                """) is [_]);
        }

        Assert.Empty(await app.HistoryAsync());
        await using (var delivering = ChildProcess.Start(WorkAsync, app.Database.ConnectionString, "17"))
        {
            Assert.Equal("hanging", await delivering.ReadLineAsync());
        }

        await using (await StartWorkerAsync(app.Database.ConnectionString, hangsOn: 0))
        {
            await EventuallyAsync(async () => await app.SqlAsync(t => $"SELECT 1 FROM {t.For(KeyType.Integer).Outbox}") is []);
        }

        Assert.Equal(Enumerable.Range(1, Users).Select(user => $"Buyers +{user}"), await app.HistoryAsync());
        Assert.Equal(
            [$"{Users}|{Users}"], await app.SqlAsync(_ => $"SELECT count(DISTINCT id), count(DISTINCT subject) FROM heard"));
        Assert.Equal(["2"], await app.SqlAsync(_ => $"SELECT count(*) FROM heard WHERE subject = 17"));
    }

    private static async Task WorkAsync(string[] arguments)
    {
        await using var worker = await StartWorkerAsync(arguments[0], int.Parse(arguments[1], provider: null));
        await Task.Delay(TimeSpan.FromMinutes(3));
    }

    // Its clock stands where the next export is due.
    private static Task<TestApp<AppDb>> StartWorkerAsync(string connectionString, int hangsOn) =>
        StartAsync<AppDb>(Db.Postgres, new()
        {
            Database = TestDatabase.Absent(Db.Postgres),
            Context = (options, _) => options.UseNpgsql(connectionString),
            Now = Noon.AddHours(7),
            Classes = [typeof(Recorder)],
            Options = options => options.RunWorkers = true,
            Services = services => services.AddSingleton(new Hang(hangsOn)),
        });

    private sealed record Hang(int On);

    private sealed class Recorder(AppDb db, Hang hang) : INotificationHandler<EnteredSegment>
    {
        public async Task Handle(EnteredSegment entered, CancellationToken cancellationToken)
        {
            await db.Database.ExecuteSqlAsync($"INSERT INTO heard VALUES ({entered.Id}, {entered.Key})", cancellationToken);
            if (entered.Key.Equals(hang.On))
            {
                Console.WriteLine("hanging");
                await Task.Delay(Timeout.Infinite, cancellationToken);
            }
        }
    }
}

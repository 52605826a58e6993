using System.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;
using Stickle.Hosting;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Benchmarks;

/// <summary>
/// 64 callers, each of which waits until its event is durable before it sends the next, on the loaded data and with its skew.
/// Stickle writes rollups and sessions too. The baseline saves one row of <c>raw</c> through a pooled context.
/// </summary>
internal sealed class IngestBenchmark : IBenchmark
{
    private const int Callers = 64;

    // After all the data, so that what was written can be taken out again.
    private static readonly DateTime From = Activity.End.AddDays(1).AddHours(1);

    public string Name => "ingest";

    public async Task RunAsync(Bench bench)
    {
        var data = await bench.DataAsync();
        var (count, clock) = (Callers * (data.IsSqlite ? 25 : 150), new Clock());
        using var host = BenchDb.Host(data.ConnectionString, services => services.AddSingleton<TimeProvider>(clock));
        await host.StartAsync();
        var tracker = host.Services.GetRequiredService<IStickleTracker>();
        var options = new DbContextOptionsBuilder<RawDb>();
        BenchDb.Use(options, data.ConnectionString);
        var contexts = new PooledDbContextFactory<RawDb>(options.Options);

        // SQLite's writers would otherwise sleep and poll for its one lock.
        using var turns = new SemaphoreSlim(data.IsSqlite ? 1 : Callers);
        var (ours, theirs) = (new Random(46), new Random(46));
        try
        {
            var (medians, _) = await Report.RaceAsync(
                Name,
                () => CallAsync(ours, (key, name) => tracker.TrackAsync(StickleSubject.Of<User>(key), Activity.NameOf(name))),
                () => CallAsync(theirs, SaveAsync));
            await RequireSameAsync(data);
            bench.Report.Add(
                Name,
                medians[0],
                medians[1],
                $"{count:N0} events: {count * 1000 / medians[0]:N0} a second against {count * 1000 / medians[1]:N0}");
        }
        finally
        {
            await host.StopAsync();
            NpgsqlConnection.ClearAllPools();
            await RemoveAsync(data);
        }

        async Task<long> CallAsync(Random random, Func<long, int, Task> store)
        {
            var events = Enumerable.Range(0, count).Select(_ => (data.Activity.AnyUser(random), Activity.AnyName(random)));
            await Task.WhenAll(events.Chunk(count / Callers).ToList().Select(own => Task.Run(async () =>
            {
                foreach (var (subject, name) in own)
                {
                    await store(subject, name);
                }
            })));
            return count;
        }

        async Task SaveAsync(long subject, int name)
        {
            await using var db = contexts.CreateDbContext();
            db.Add(new Row(subject, clock.GetUtcNow().UtcDateTime, name));
            await turns.WaitAsync();
            try
            {
                await db.SaveChangesAsync();
            }
            finally
            {
                turns.Release();
            }
        }
    }

    // The raw rows must agree, and so must an answer from the rollups.
    private static async Task RequireSameAsync(DataSet data)
    {
        var (day, since) = (DateOnly.FromDateTime(From), $"at >= {data.Database.Time(From)}");
        var often = Filter.EventCount(Activity.NameOf(0)).Count().BetweenDates(day, day).GreaterThan(1);
        var sum = "SELECT CAST(sum(subject) AS bigint) FROM";
        (long Ours, long Theirs)[] answers =
        [
            (await data.SqlAsync($"{sum} {data.Database.Events} WHERE {since}"), await data.SqlAsync($"{sum} raw WHERE {since}")),
            (await data.CountAsync(users => users.StickleWhere(often)), await data.SqlAsync(
                $"SELECT count(*) FROM (SELECT 1 FROM raw WHERE name = 0 AND {since} GROUP BY subject HAVING count(*) > 1) s")),
        ];
        if (answers.Any(answer => answer.Ours != answer.Theirs || answer.Ours == 0))
        {
            throw new InvalidOperationException($"ingest: the two sides differ: {string.Join(", ", answers)}.");
        }
    }

    private static async Task RemoveAsync(DataSet data)
    {
        var runtime = data.Host.Services.GetRequiredService<StickleRuntime>();
        var (model, from) = (runtime.Models.Of(typeof(User)), Instant.From(From));
        await using (var session = await runtime.OpenAsync(default))
        {
            var (tables, ofModel) = (session.Tables.For(model), session.Tables.MetricOf(model));
            Sql days = $"{tables.Daily} WHERE {ofModel} AND day >= {DayCalendar.NumberOf(DateOnly.FromDateTime(From))}";
            await (session.Provider.RunningTotals?.DeleteDaysAsync(session, model, days, default)
                ?? session.ExecuteAsync($"DELETE FROM {days}", default));
            await session.ExecuteAsync(
                $"""
                DELETE FROM {tables.Events} WHERE {ofModel} AND at >= {from};
                DELETE FROM {tables.Sessions} WHERE model = {model.Id} AND started_at >= {from};
                DELETE FROM {tables.Touches} WHERE due_at >= {from};
                DELETE FROM raw WHERE at >= {from}
                """,
                default);
        }

        await data.Database.SettleAsync();
    }

    private sealed record Row(long Subject, DateTime At, int Name);

    private sealed class RawDb(DbContextOptions<RawDb> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            // EF needs a key. The table has none, and so no second index to write.
            var row = modelBuilder.Entity<Row>().ToTable("raw");
            row.HasKey(r => new { r.Subject, r.At, r.Name });
            row.Property(r => r.Subject).HasColumnName("subject");
            row.Property(r => r.Name).HasColumnName("name");
            var at = row.Property(r => r.At).HasColumnName("at");
            if (Database.IsSqlite())
            {
                at.HasConversion(time => Instant.From(time).Microseconds, microseconds => new Instant(microseconds).Utc);
            }
        }
    }

    private sealed class Clock : TimeProvider
    {
        private readonly Stopwatch _running = Stopwatch.StartNew();

        public override DateTimeOffset GetUtcNow() => From + _running.Elapsed;
    }
}

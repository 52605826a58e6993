using Microsoft.Extensions.Hosting;
using Stickle.Facts;
using Stickle.Postgres;
using Stickle.Schema;
using Stickle.Sqlite;

namespace Stickle.Benchmarks;

/// <summary>
/// A database with the same events twice: imported into Stickle, and in a table <c>raw</c> for the baselines, which is in
/// time order and has the ideal covering index.
/// </summary>
internal sealed class DataSet : IAsyncDisposable
{
    private readonly bool _keep;

    /// <summary>On the PostgreSQL server, or in SQLite if that is null.</summary>
    public DataSet(string? server, Activity activity, bool keep)
    {
        (Activity, _keep) = (activity, keep);
        var script = new Migrator(server is null ? new SqliteProvider() : new PostgresProvider()).Script();
        var name = $"stickle_bench_{activity.Users}_{(keep ? $"{StableHash.Uuid(script):N}"[..8] : $"{Guid.NewGuid():N}")}";
        Database = server is null ? new SqliteDatabase(name) : new PostgresDatabase(server, name);
        Host = BenchDb.Host(ConnectionString);
    }

    public Activity Activity { get; }

    public Database Database { get; }

    public bool IsSqlite => Database is SqliteDatabase;

    public string ConnectionString => Database.ConnectionString;

    public IHost Host { get; }

    /// <summary>How the load went, unless an earlier run's data was reused.</summary>
    public ImportResult? Import { get; private set; }

    /// <param name="withBaseline">Also times the baseline of the import.</param>
    public async Task LoadAsync(bool withBaseline)
    {
        if (await Database.IsKeptAsync())
        {
            await Host.StartAsync();
            return;
        }

        await Console.Error.WriteLineAsync($"Loading {Activity.Users:N0} users' events…");
        await Database.DropAsync();
        await QueryAsync(db => db.Database.EnsureCreatedAsync());
        await Host.StartAsync();
        await SqlAsync($"""
            WITH RECURSIVE ids (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM ids WHERE id < {Activity.Users})
            INSERT INTO users SELECT id, CASE WHEN id % 10 = 0 THEN 'pro' ELSE 'free' END FROM ids
            """);
        Import = await ImportBenchmark.ImportAsync(this, withBaseline);
        await Database.LoadRawAsync(Activity.Events());
        await Database.SettleAsync();
        await Database.MarkLoadedAsync();
    }

    public async Task<T> QueryAsync<T>(Func<BenchDb, Task<T>> query)
    {
        await using var scope = Host.Services.CreateAsyncScope();
        return await query(scope.ServiceProvider.GetRequiredService<BenchDb>());
    }

    public Task<long> CountAsync(Func<IQueryable<User>, IQueryable<User>> query) =>
        QueryAsync(db => query(db.Users).LongCountAsync());

    /// <inheritdoc cref="Database.SqlAsync"/>
    public Task<long> SqlAsync(string sql) => Database.SqlAsync(sql);

    public async ValueTask DisposeAsync()
    {
        await Host.StopAsync();
        Host.Dispose();
        await (_keep ? Task.CompletedTask : Database.DropAsync());
    }
}

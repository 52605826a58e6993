using Microsoft.Extensions.Hosting;
using Npgsql;
using Stickle.Facts;
using Stickle.Postgres;
using Stickle.Schema;

namespace Stickle.Benchmarks;

/// <summary>
/// A database with the same events twice: imported into Stickle, and in a table <c>raw</c> for the baselines, which is in
/// time order and has the ideal covering index.
/// </summary>
internal sealed class DataSet : IAsyncDisposable
{
    private readonly string _server;
    private readonly string _name;
    private readonly bool _keep;

    public DataSet(string server, Activity activity, bool keep)
    {
        (_server, Activity, _keep) = (server, activity, keep);
        var schema = StableHash.Uuid(new Migrator(new PostgresProvider()).Script()).ToString("N")[..8];
        _name = $"stickle_bench_{activity.Users}_{(keep ? schema : Guid.NewGuid().ToString("N"))}";
        ConnectionString = new NpgsqlConnectionStringBuilder(server) { Database = _name, CommandTimeout = 0 }.ConnectionString;
        Host = BenchDb.Host(ConnectionString);
    }

    public Activity Activity { get; }

    public string ConnectionString { get; }

    public IHost Host { get; }

    /// <summary>How the load went, unless an earlier run's data was reused.</summary>
    public ImportResult? Import { get; private set; }

    public async Task LoadAsync()
    {
        var loaded =
            $"SELECT count(*) FROM pg_database WHERE datname = '{_name}' AND shobj_description(oid, 'pg_database') = 'loaded'";
        if (await RunAsync(_server, loaded) == 0)
        {
            await Console.Error.WriteLineAsync($"Loading {Activity.Users:N0} users' events…");
            await RunAsync(_server, $"DROP DATABASE IF EXISTS {_name}");
            await QueryAsync(db => db.Database.EnsureCreatedAsync());
            await SqlAsync($"""
                INSERT INTO users SELECT id, CASE WHEN id % 10 = 0 THEN 'pro' ELSE 'free' END
                FROM generate_series(1, {Activity.Users}) id
                """);
            Import = await ImportBenchmark.ImportAsync(Activity, ConnectionString);
            await LoadRawAsync();
            await SqlAsync("VACUUM ANALYZE");
            await SqlAsync($"CHECKPOINT; COMMENT ON DATABASE {_name} IS 'loaded'");
        }

        await Host.StartAsync();
    }

    public async Task<T> QueryAsync<T>(Func<BenchDb, Task<T>> query)
    {
        await using var scope = Host.Services.CreateAsyncScope();
        return await query(scope.ServiceProvider.GetRequiredService<BenchDb>());
    }

    public Task<long> CountAsync(Func<IQueryable<User>, IQueryable<User>> query) =>
        QueryAsync(db => query(db.Users).LongCountAsync());

    /// <summary>Runs SQL, and returns its first value if that is a count.</summary>
    public Task<long> SqlAsync(string sql) => RunAsync(ConnectionString, sql);

    public async ValueTask DisposeAsync()
    {
        await Host.StopAsync();
        Host.Dispose();
        await RunAsync(_server, _keep ? "SELECT 1" : $"DROP DATABASE IF EXISTS {_name} WITH (FORCE)");
    }

    private static async Task<long> RunAsync(string connectionString, string sql)
    {
        await using var connection = new NpgsqlConnection(connectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return await command.ExecuteScalarAsync() as long? ?? 0;
    }

    private async Task LoadRawAsync()
    {
        await SqlAsync("CREATE TABLE raw (subject bigint NOT NULL, at timestamptz NOT NULL, name integer NOT NULL)");
        await using (var connection = new NpgsqlConnection(ConnectionString))
        {
            await connection.OpenAsync();
            using var copy = connection.BeginBinaryImport("COPY raw (subject, at, name) FROM STDIN (FORMAT BINARY)");
            foreach (var (subject, at, name) in Activity.Events())
            {
                copy.WriteRow(subject, at, name);
            }

            copy.Complete();
        }

        await SqlAsync("CREATE INDEX ON raw (name, at) INCLUDE (subject)");
    }
}

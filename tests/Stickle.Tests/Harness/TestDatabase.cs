using Microsoft.Data.Sqlite;
using Npgsql;
using Stickle.Postgres;
using Stickle.Schema;

namespace Stickle.Tests;

/// <summary>A database of one test's own: a SQLite file, or a database on the server that STICKLE_TEST_POSTGRES names.</summary>
/// <remarks>With STICKLE_TEST_CITUS it is on that cluster instead. See <see cref="TestCluster"/>.</remarks>
public sealed class TestDatabase : IAsyncDisposable
{
    // Copying a migrated database is several times faster than migrating one. Its name follows the script, so runs can share it.
    private static readonly Lazy<Task<string>> Template = new(CreateTemplateAsync);

    private readonly string _name = $"stickle_test_{Guid.NewGuid():N}";

    private TestDatabase(Db kind) => Kind = kind;

    public Db Kind { get; }

    /// <summary>The file of a SQLite database.</summary>
    public string FilePath => Path.Combine(Path.GetTempPath(), _name + ".db");

    public string ConnectionString => Kind == Db.Sqlite ? $"Data Source={FilePath}" : OnServer(_name);

    /// <summary>Names a database that does not exist yet.</summary>
    public static TestDatabase Absent(Db kind) => new(kind);

    /// <summary>A database with none of the app's tables, which may already have Stickle's.</summary>
    public static async Task<TestDatabase> CreateAsync(Db kind)
    {
        var database = new TestDatabase(kind);
        if (kind == Db.Postgres)
        {
            await RunOnEveryNodeAsync($"CREATE DATABASE {database._name} TEMPLATE {await Template.Value} STRATEGY FILE_COPY");
        }

        return database;
    }

    public DbContextOptionsBuilder Configure(DbContextOptionsBuilder options) =>
        Kind == Db.Sqlite ? options.UseSqlite(ConnectionString) : options.UseNpgsql(ConnectionString);

    public async ValueTask DisposeAsync()
    {
        if (Kind == Db.Postgres)
        {
            await RunOnEveryNodeAsync($"DROP DATABASE IF EXISTS {_name} WITH (FORCE)");
            return;
        }

        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        foreach (var suffix in new[] { "", "-wal", "-shm" })
        {
            File.Delete(FilePath + suffix);
        }
    }

    /// <summary>The connection string of another database on the same server, or on the coordinator.</summary>
    internal static string OnServer(string database) => new NpgsqlConnectionStringBuilder(
        TestCluster.Coordinator
        ?? Environment.GetEnvironmentVariable("STICKLE_TEST_POSTGRES") ?? throw new InvalidOperationException(
            "These tests need PostgreSQL. Run them with scripts/test, or set STICKLE_TEST_POSTGRES to a connection string."))
    {
        Database = database,
    }.ConnectionString;

    internal static async Task RunAsync(string server, string database, string sql)
    {
        await using var connection = new NpgsqlConnection($"{server};Database={database};Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    internal static async Task RunOnEveryNodeAsync(string sql)
    {
        foreach (var node in TestCluster.IsUsed ? await TestCluster.Nodes : [OnServer("postgres")])
        {
            await RunAsync(node, "postgres", sql);
        }
    }

    private static async Task<string> CreateTemplateAsync()
    {
        var script = new Migrator(new PostgresProvider()).Script();
        var name = $"stickle_{(TestCluster.IsUsed ? "citus" : "template")}_{Facts.StableHash.Uuid(script):N}";
        await using var turn = new NpgsqlConnection(OnServer("postgres") + ";Pooling=false;Command Timeout=600");
        await turn.OpenAsync();
        await using var exists = new NpgsqlCommand(
            $"SELECT pg_advisory_lock(1); SELECT 1 FROM pg_database WHERE datname = '{name}'",
            turn);
        await using var reader = await exists.ExecuteReaderAsync();
        if (await reader.NextResultAsync() && !reader.HasRows)
        {
            var draft = $"stickle_draft_{Guid.NewGuid():N}";
            await RunOnEveryNodeAsync($"CREATE DATABASE {draft}");
            await RunAsync(OnServer(draft), draft, script);
            if (TestCluster.IsUsed)
            {
                await TestCluster.JoinAsync(draft);
                await TestCluster.DistributeAsync(draft);

                // Citus keeps a process in each database, and one that is in use can be neither renamed nor copied.
                await RunOnEveryNodeAsync($"ALTER DATABASE {draft} ALLOW_CONNECTIONS false");
                await RunOnEveryNodeAsync(
                    $"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{draft}'");
            }

            await RunOnEveryNodeAsync($"ALTER DATABASE {draft} RENAME TO {name}");
        }

        return name;
    }
}

using Microsoft.Data.Sqlite;
using Npgsql;
using Stickle.Postgres;
using Stickle.Schema;

namespace Stickle.Tests;

/// <summary>A database of one test's own: a SQLite file, or a database on the server that STICKLE_TEST_POSTGRES names.</summary>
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
            await RunAsync("postgres", $"CREATE DATABASE {database._name} TEMPLATE {await Template.Value} STRATEGY FILE_COPY");
        }

        return database;
    }

    public DbContextOptionsBuilder Configure(DbContextOptionsBuilder options) =>
        Kind == Db.Sqlite ? options.UseSqlite(ConnectionString) : options.UseNpgsql(ConnectionString);

    public async ValueTask DisposeAsync()
    {
        if (Kind == Db.Postgres)
        {
            await RunAsync("postgres", $"DROP DATABASE IF EXISTS {_name} WITH (FORCE)");
            return;
        }

        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        foreach (var suffix in new[] { "", "-wal", "-shm" })
        {
            File.Delete(FilePath + suffix);
        }
    }

    private static string OnServer(string database) => new NpgsqlConnectionStringBuilder(
        Environment.GetEnvironmentVariable("STICKLE_TEST_POSTGRES") ?? throw new InvalidOperationException(
            "These tests need PostgreSQL. Run them with scripts/test, or set STICKLE_TEST_POSTGRES to a connection string."))
    {
        Database = database,
    }.ConnectionString;

    private static async Task<string> CreateTemplateAsync()
    {
        var script = new Migrator(new PostgresProvider()).Script();
        var name = $"stickle_template_{Facts.StableHash.Uuid(script):N}";
        await using var turn = new NpgsqlConnection(OnServer("postgres") + ";Pooling=false");
        await turn.OpenAsync();
        await using var exists = new NpgsqlCommand(
            $"SELECT pg_advisory_lock(1); SELECT 1 FROM pg_database WHERE datname = '{name}'",
            turn);
        await using var reader = await exists.ExecuteReaderAsync();
        if (await reader.NextResultAsync() && !reader.HasRows)
        {
            var draft = $"stickle_draft_{Guid.NewGuid():N}";
            await RunAsync("postgres", $"CREATE DATABASE {draft}");
            await RunAsync(draft, script);
            await RunAsync("postgres", $"ALTER DATABASE {draft} RENAME TO {name}");
        }

        return name;
    }

    private static async Task RunAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection(OnServer(database) + ";Pooling=false;Command Timeout=120");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}

using System.Diagnostics;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Stickle.Tests.Frozen;

/// <summary>The files that hold one version's storage. <c>scripts/freeze-storage</c> makes them.</summary>
internal sealed class Release(string version)
{
    private const int OldestPostgres = 15;

    private static readonly string Root = Docs.CodeBlockTests.Root(new(AppContext.BaseDirectory));
    private static readonly string Releases = Path.Combine(Root, "tests", "Stickle.Tests", "Frozen", "releases");

    public static IEnumerable<string> Versions => Directory.GetDirectories(Releases).Select(folder => Path.GetFileName(folder));

    /// <summary>A line for each migration that there is now, as <c>sha256sum</c> writes it.</summary>
    public static IEnumerable<string> Hashes => Directory
        .GetFiles(Path.Combine(Root, "migrations"), "*.sql", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        .Select(file => $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))}  {Path.GetRelativePath(Root, file)}");

    public string HashFile => Path.Combine(Releases, version, "migrations.sha256");

    public string StableIdFile => Path.Combine(Releases, version, "stable-ids.txt");

    private string SqliteFile => Path.Combine(Releases, version, "stickle.sqlite");

    private string PostgresFile => Path.Combine(Releases, version, "postgres.sql");

    /// <summary>Takes the version. Nothing is written until both databases are ready.</summary>
    public static async Task FreezeAsync(string[] arguments)
    {
        var release = new Release(arguments[0]);
        await using var sqlite = TestDatabase.Absent(Db.Sqlite);
        await using var postgres = TestDatabase.Absent(Db.Postgres);
        await Story.TellAsync(postgres);
        var dump = await DumpAsync(postgres);
        var stableIds = await Story.TellAsync(sqlite);

        Directory.CreateDirectory(Path.GetDirectoryName(release.HashFile)!);
        File.Delete(release.SqliteFile);
        await using var connection = new SqliteConnection(sqlite.ConnectionString);
        await connection.OpenAsync();
        await using var copy = new SqliteCommand("VACUUM INTO $file", connection);
        copy.Parameters.AddWithValue("$file", release.SqliteFile);
        await copy.ExecuteNonQueryAsync();
        await File.WriteAllTextAsync(release.PostgresFile, dump);
        await File.WriteAllLinesAsync(release.StableIdFile, stableIds);
        await File.WriteAllLinesAsync(release.HashFile, Hashes);
    }

    /// <summary>Makes a database that does not exist yet a copy of the frozen one, and on Citus distributes it.</summary>
    public async Task RestoreAsync(TestDatabase database)
    {
        if (database.Kind == Db.Sqlite)
        {
            File.Copy(SqliteFile, database.FilePath);
            return;
        }

        var name = new NpgsqlConnectionStringBuilder(database.ConnectionString).Database!;
        await TestDatabase.RunOnEveryNodeAsync($"CREATE DATABASE {name}");
        await TestDatabase.RunAsync(database.ConnectionString, name, await File.ReadAllTextAsync(PostgresFile));
        if (TestCluster.IsUsed)
        {
            await TestCluster.JoinAsync(name);
            Assert.NotEmpty(await TestCluster.DistributeAsync(name));
        }
    }

    private static async Task<string> DumpAsync(TestDatabase database)
    {
        var server = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        using var process = Process.Start(new ProcessStartInfo(
            Path.Combine(Environment.GetEnvironmentVariable("STICKLE_TEST_POSTGRES_BIN") ?? "", "pg_dump"),
            ["--no-owner", "--no-privileges", "--no-password", "--column-inserts", "--rows-per-insert=1000", "--encoding=UTF8"])
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["PGHOST"] = server.Host,
                ["PGPORT"] = $"{server.Port}",
                ["PGUSER"] = server.Username,
                ["PGPASSWORD"] = server.Password,
                ["PGDATABASE"] = server.Database,
                ["PGTZ"] = "UTC",
            },
        })!;
        var dump = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0 || !dump.Contains($"by pg_dump version {OldestPostgres}.", StringComparison.Ordinal))
        {
            throw new InvalidOperationException(
                $"Freezing needs PostgreSQL {OldestPostgres} and its pg_dump, so that every supported server can read the dump.");
        }

        // Lines that begin with a backslash are for psql, and the comments only repeat the statements.
        return string.Concat(dump.Split('\n').Where(line => line is not ([] or ['\\', ..] or ['-', '-', ..])).Select(line => line + '\n'));
    }
}

using System.Data.Common;
using Microsoft.Data.Sqlite;
using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Benchmarks;

/// <summary>A file in the temporary folder, with the settings that EF gives it.</summary>
internal sealed class SqliteDatabase(string name) : Database
{
    public const string Prefix = "Data Source=";

    private readonly string _path = Path.Combine(Path.GetTempPath(), $"{name}.db");

    public override string ConnectionString => Prefix + _path;

    public override string Events => "stickle_events";

    public override string Time(DateTime at) => $"{Instant.From(at).Microseconds}";

    public override DbConnection Connect() => new SqliteConnection(ConnectionString);

    public override async Task<bool> IsKeptAsync() => File.Exists(_path) && await SqlAsync("PRAGMA user_version") == 1;

    public override Task DropAsync()
    {
        SqliteConnection.ClearAllPools();
        Array.ForEach([_path, $"{_path}-wal", $"{_path}-shm"], File.Delete);
        return Task.CompletedTask;
    }

    // Statistics for the baselines alone, since nothing gathers any for Stickle's tables in an app.
    public override Task SettleAsync() => SqlAsync("ANALYZE users; PRAGMA wal_checkpoint(TRUNCATE)");

    public override Task MarkLoadedAsync() => SqlAsync("PRAGMA user_version = 1");

    public override async Task CreateBareAsync()
    {
        using var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        using var schema = new SqliteCommand(
            $"SELECT group_concat(replace(sql, '{Events}', 'bare'), ';') FROM sqlite_master WHERE tbl_name = '{Events}'",
            connection);
        await SqlAsync((string)schema.ExecuteScalar()!);
    }

    public override void FillBare(IEnumerable<RawEvent> events, int model, long[] metrics) => Insert(
        $"bare (subject, at, metric, properties, model, kind, offline) VALUES ($1, $2, $3, $4, {model}, "
            + $"{(short)MetricKind.Event}, 0)",
        events,
        row => [row.Subject, Instant.From(row.At).Microseconds, metrics[row.Name], row.Purchase?.ToJson()]);

    public override async Task LoadRawAsync(IEnumerable<RawEvent> events)
    {
        await SqlAsync("CREATE TABLE raw (subject INTEGER NOT NULL, at INTEGER NOT NULL, name INTEGER NOT NULL)");
        Insert("raw VALUES ($1, $2, $3)", events, row => [row.Subject, Instant.From(row.At).Microseconds, row.Name]);
        await SqlAsync("CREATE INDEX raw_by_name ON raw (name, at, subject); ANALYZE raw");
    }

    public override Task<long> ChecksumAsync(string table) => SqlAsync($"""
        SELECT sum((subject * (at % 1000003) + metric % 1009 + coalesce(
            length(properties ->> 'plan') * CAST(round(100 * (properties ->> 'price')) AS INTEGER), 0)) % 999983) FROM {table}
        """);

    public override async Task<List<(string Table, long Bytes)>> SizesAsync() =>
    [
        ("the file", await SqlAsync(
            "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size")),
    ];

    private void Insert(string target, IEnumerable<RawEvent> events, Func<RawEvent, object?[]> values)
    {
        using var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        using var transaction = connection.BeginTransaction();
        using var insert = new SqliteCommand($"INSERT INTO {target}", connection, transaction);
        foreach (var row in events.Select(values))
        {
            for (var i = 0; i < row.Length; i++)
            {
                (i < insert.Parameters.Count ? insert.Parameters[i] : insert.Parameters.AddWithValue($"${i + 1}", 0))
                    .Value = row[i] ?? DBNull.Value;
            }

            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }
}

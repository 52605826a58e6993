using System.Data.Common;
using Npgsql;
using NpgsqlTypes;
using Stickle.Facts;

namespace Stickle.Benchmarks;

internal sealed class PostgresDatabase(string server, string name) : Database
{
    public override string ConnectionString { get; } =
        new NpgsqlConnectionStringBuilder(server) { Database = name, CommandTimeout = 0 }.ConnectionString;

    public override string Events => "stickle_data.events_bigint";

    public override string Time(DateTime at) => $"'{at:O}'";

    public override DbConnection Connect() => new NpgsqlConnection(ConnectionString);

    public override async Task<bool> IsKeptAsync() => await RunAsync(
        new NpgsqlConnection(server),
        $"SELECT count(*) FROM pg_database WHERE datname = '{name}' AND shobj_description(oid, 'pg_database') = 'loaded'") > 0;

    public override Task DropAsync() => RunAsync(new NpgsqlConnection(server), $"DROP DATABASE IF EXISTS {name} WITH (FORCE)");

    public override async Task SettleAsync()
    {
        await SqlAsync("VACUUM ANALYZE");
        await SqlAsync("CHECKPOINT");
    }

    public override Task MarkLoadedAsync() => SqlAsync($"COMMENT ON DATABASE {name} IS 'loaded'");

    public override Task CreateBareAsync() => SqlAsync(string.Join(
        ";\n",
        Enumerable.Range(0, (Activity.Days / 28) + 1)
            .Select(Activity.Start.AddMonths)
            .Select(month => $"CREATE TABLE bare_{month:yyyy_MM} PARTITION OF bare "
                + $"FOR VALUES FROM ({Time(month)}) TO ({Time(month.AddMonths(1))})")
            .Prepend($"CREATE TABLE bare (LIKE {Events} INCLUDING ALL) PARTITION BY RANGE (at)")));

    public override void FillBare(IEnumerable<RawEvent> events, int model, long[] metrics) =>
        Copy("bare (subject, at, metric, model, kind, offline, properties)", events, (copy, row) =>
        {
            copy.Write(metrics[row.Name], NpgsqlDbType.Bigint);
            copy.Write(model, NpgsqlDbType.Integer);
            copy.Write((short)MetricKind.Event, NpgsqlDbType.Smallint);
            copy.Write(false, NpgsqlDbType.Boolean);
            copy.Write(row.Purchase?.ToJson(), NpgsqlDbType.Jsonb);
        });

    public override async Task LoadRawAsync(IEnumerable<RawEvent> events)
    {
        await SqlAsync("CREATE TABLE raw (subject bigint NOT NULL, at timestamptz NOT NULL, name integer NOT NULL)");
        Copy("raw (subject, at, name)", events, (copy, row) => copy.Write(row.Name, NpgsqlDbType.Integer));
        await SqlAsync("CREATE INDEX ON raw (name, at) INCLUDE (subject)");
    }

    public override Task<long> ChecksumAsync(string table) =>
        SqlAsync($"SELECT sum(hash_record((subject, at, metric, properties - 'due')))::bigint FROM {table}");

    public override async Task<List<(string Table, long Bytes)>> SizesAsync()
    {
        await using var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(
            """
            SELECT split_part(relname, '_bigint', 1), sum(pg_total_relation_size(oid))::bigint FROM pg_class
            WHERE relnamespace = 'stickle_data'::regnamespace AND relkind = 'r' AND relname LIKE '%\_bigint%'
            GROUP BY 1 ORDER BY 2 DESC
            """,
            connection);
        await using var rows = await command.ExecuteReaderAsync();
        return [.. rows.Cast<DbDataRecord>().Select(row => (row.GetString(0), row.GetInt64(1)))];
    }

    private void Copy(string target, IEnumerable<RawEvent> events, Action<NpgsqlBinaryImporter, RawEvent> writeRest)
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        connection.Open();
        using var copy = connection.BeginBinaryImport($"COPY {target} FROM STDIN (FORMAT BINARY)");
        foreach (var row in events)
        {
            copy.StartRow();
            copy.Write(row.Subject, NpgsqlDbType.Bigint);
            copy.Write(row.At, NpgsqlDbType.TimestampTz);
            writeRest(copy, row);
        }

        copy.Complete();
    }
}

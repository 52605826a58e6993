using Npgsql;
using NpgsqlTypes;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Benchmarks;

/// <summary>
/// What the behavioural filters need besides: the events with their properties in <c>detailed</c>, and a request for each
/// tenth event both in Stickle and in <c>requests</c>. Like <c>raw</c>, the two tables are in time order and ideally indexed.
/// </summary>
internal static class DetailedData
{
    private static readonly string[] Sections = ["docs", "docs-old", "orders", "reports", "settings"];

    public static async Task LoadAsync(DataSet data)
    {
        if (await data.SqlAsync("SELECT count(*) FROM pg_indexes WHERE indexname = 'requests_by_path'") > 0)
        {
            return;
        }

        await data.SqlAsync("""
            DROP TABLE IF EXISTS detailed, requests;
            CREATE TABLE detailed (subject bigint NOT NULL, at timestamptz NOT NULL, name integer NOT NULL, properties jsonb);
            CREATE TABLE requests (subject bigint NOT NULL, at timestamptz NOT NULL, path text COLLATE "C" NOT NULL)
            """);
        await CopyAsync(data, "detailed", data.Activity.Events(), (copy, row) =>
        {
            copy.StartRow();
            copy.Write(row.Subject);
            copy.Write(row.At);
            copy.Write(row.Name);
            copy.Write(row.Purchase?.ToJson(), NpgsqlDbType.Jsonb);
        });
        await CopyAsync(data, "requests", Requests(data), (copy, row) => copy.WriteRow(row.Subject, row.At, row.Path));

        // Each is at the instant of an event, so the sessions stay as they were.
        var model = data.Host.Services.GetRequiredService<StickleRuntime>().Models.Of(typeof(User));
        var facts = Requests(data).OrderBy(row => row.Subject)
            .Select(row => FactRules.Request(model, row.Subject, row.Path, null, Instant.From(row.At), null, null));
        foreach (var batch in facts.Chunk(10_000))
        {
            await data.Host.Services.GetRequiredService<FactWriter>().WriteAsync(batch, CancellationToken.None);
        }

        await data.SqlAsync("""
            CREATE INDEX ON detailed (name, at) INCLUDE (subject);
            CREATE INDEX requests_by_path ON requests (path, at) INCLUDE (subject)
            """);
        await data.SqlAsync("VACUUM ANALYZE");
    }

    private static IEnumerable<(long Subject, DateTime At, string Path)> Requests(DataSet data)
    {
        var random = new Random(44);
        return data.Activity.Events().Where((_, index) => index % 10 == 0)
            .Select(row => (row.Subject, row.At, $"/{Sections[random.Next(Sections.Length)]}/{random.Next(40)}"));
    }

    private static async Task CopyAsync<T>(DataSet data, string table, IEnumerable<T> rows, Action<NpgsqlBinaryImporter, T> write)
    {
        await using var connection = new NpgsqlConnection(data.ConnectionString);
        await connection.OpenAsync();
        using var copy = connection.BeginBinaryImport($"COPY {table} FROM STDIN (FORMAT BINARY)");
        foreach (var row in rows)
        {
            write(copy, row);
        }

        copy.Complete();
    }
}

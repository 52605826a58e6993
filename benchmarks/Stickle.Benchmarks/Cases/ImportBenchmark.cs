using Stickle.Facts;
using Stickle.Hosting;

namespace Stickle.Benchmarks;

internal sealed record ImportResult(Measured Import, double? BaselineMilliseconds, List<(string Table, long Bytes)> Sizes);

/// <summary>
/// The CSV import that loads the data, from reading the file to the last commit, with rollups and sessions. The baseline puts
/// the same rows, already parsed, in an empty copy of Stickle's raw table alone, in one transaction: by binary COPY, or on
/// SQLite by a prepared statement. Each runs once.
/// </summary>
internal sealed class ImportBenchmark : IBenchmark
{
    public string Name => "import";

    public static async Task<ImportResult> ImportAsync(DataSet data, bool withBaseline)
    {
        var (database, path) = (data.Database, Path.GetTempFileName());
        try
        {
            var baseline = withBaseline ? await BaselineAsync(data) : default((double Milliseconds, long Checksum)?);
            File.WriteAllLines(
                path,
                data.Activity.Events()
                    .Select(row => $"{row.Subject},{row.At:s}Z,{Activity.NameOf(row.Name)},{row.Purchase?.ToCsv() ?? ",,"}")
                    .Prepend("user_id,time,event,plan,price,due"));
            await database.SettleAsync();
            var import = await Isolated.RunAsync(Isolated.Work.Import, path, data);
            return baseline is null || baseline.Value.Checksum == await database.ChecksumAsync(database.Events)
                ? new(import, baseline?.Milliseconds, await database.SizesAsync())
                : throw new InvalidOperationException("The import and its baseline stored different events.");
        }
        finally
        {
            File.Delete(path);
        }
    }

    public async Task RunAsync(Bench bench)
    {
        if ((await bench.DataAsync(withBaseline: true)).Import is not var (import, baseline, sizes))
        {
            bench.Report.Note("Import: not measured, because kept data was reused.");
            return;
        }

        if (baseline is null)
        {
            bench.Report.AddTime(Name, import.Milliseconds);
        }
        else
        {
            bench.Report.Add(Name, import.Milliseconds, baseline.Value, $"{import.Rows:N0} rows");
        }

        var parts = sizes.Where(size => size.Bytes >= import.Rows).Select(size => $"{size.Table} {size.Bytes / import.Rows}");
        bench.Report.Note($"Import of {import.Rows:N0} rows: {import}.");
        bench.Report.Note(
            $"Bytes stored for each event, with indexes: {sizes.Sum(size => size.Bytes) / import.Rows} "
            + $"({string.Join(", ", parts)}).");
    }

    private static async Task<(double Milliseconds, long Checksum)> BaselineAsync(DataSet data)
    {
        var model = data.Host.Services.GetRequiredService<StickleRuntime>().Models.Of(typeof(User));
        long[] metrics = [.. Enumerable.Range(0, Activity.Names).Select(n => FactRules.EventMetric(model, Activity.NameOf(n)).Id)];
        await data.Database.CreateBareAsync();
        await data.Database.SettleAsync();
        var (milliseconds, _) = await Report.TimeAsync(() =>
        {
            data.Database.FillBare(data.Activity.Events(), model.Id, metrics);
            return Task.FromResult(true);
        });
        var checksum = await data.Database.ChecksumAsync("bare");
        await data.SqlAsync("DROP TABLE bare");
        return (milliseconds, checksum);
    }
}

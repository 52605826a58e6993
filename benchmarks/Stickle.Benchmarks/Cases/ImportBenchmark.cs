using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Stickle.Hosting;
using Stickle.Import;

namespace Stickle.Benchmarks;

internal sealed record ImportResult(long Rows, double Seconds, long PeakBytes);

/// <summary>How an import's time and memory grow with ten times the rows. The imports are those that load the data.</summary>
internal sealed class ImportBenchmark : IBenchmark
{
    private const string ChildName = "import-file";

    public string Name => "import";

    /// <summary>An import in a process of its own, whose peak memory is then the import's.</summary>
    public static Command Child()
    {
        var (file, database) = (new Argument<string>("file"), new Argument<string>("database"));
        var command = new Command(ChildName) { file, database };
        command.Hidden = true;
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var host = BenchDb.Host(parsed.GetRequiredValue(database));
            await host.StartAsync(cancellationToken);
            var model = host.Services.GetRequiredService<StickleRuntime>().Models.Of(typeof(User));
            var importer = host.Services.GetRequiredService<Importer>();
            var (milliseconds, report) = await Report.TimeAsync(
                () => importer.ImportAsync(parsed.GetRequiredValue(file), model, new(), null, cancellationToken));
            using var process = Process.GetCurrentProcess();
            Console.Write(
                JsonSerializer.Serialize(
                    new ImportResult(report.EventsStored, milliseconds / 1000, process.PeakWorkingSet64)));
        });
        return command;
    }

    public static async Task<ImportResult> ImportAsync(Activity activity, string connectionString)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(
                path,
                activity
                    .Events()
                    .Select(row => $"{row.Subject},{row.At:s}Z,{Activity.NameOf(row.Name)},{row.Purchase?.ToCsv() ?? ",,"}")
                    .Prepend("user_id,time,event,plan,price,due"));
            return JsonSerializer.Deserialize<ImportResult>(await Self.RunAsync(ChildName, path, connectionString))!;
        }
        finally
        {
            File.Delete(path);
        }
    }

    public async Task RunAsync(Bench bench)
    {
        if (((await bench.DataAsync(0.1)).Import, (await bench.DataAsync()).Import) is not ({ } tenth, { } whole))
        {
            bench.Report.Note("Import: not measured, because kept data was reused.");
            return;
        }

        foreach (var import in new[] { tenth, whole })
        {
            bench.Report.Note($"Import of {import.Rows:N0} rows: {import.Seconds:N1} s, at most {import.PeakBytes / 1e6:N0} MB.");
        }

        bench.Report.Note($"Ten times the rows took {whole.Seconds / tenth.Seconds:N1} times as long.");
    }
}

using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Stickle.Hosting;
using Stickle.Import;

namespace Stickle.Benchmarks;

internal sealed record Measured(long Rows, double Milliseconds, long PeakBytes)
{
    public override string ToString() => $"{Milliseconds / 1000:N2} s and at most {PeakBytes / 1e6:N0} MB";
}

/// <summary>Runs one piece of work in a process of its own, whose peak memory is then that of the work and the app.</summary>
internal static class Isolated
{
    private const string Name = "isolated";

    public enum Work
    {
        /// <summary>Of the file at a path.</summary>
        Import,

        /// <summary>Of the segment with a name.</summary>
        Export,

        /// <summary>Of the members of the segment with a name.</summary>
        Download,
    }

    public static async Task<Measured> RunAsync(Work work, string target, DataSet data) =>
        JsonSerializer.Deserialize<Measured>(await Self.RunAsync(Name, $"{work}", target, data.ConnectionString))!;

    public static Command Command()
    {
        var (work, target, database) = (new Argument<Work>("work"), new Argument<string>("target"), new Argument<string>("db"));
        var command = new Command(Name) { work, target, database };
        command.Hidden = true;
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var host = BenchDb.Host(parsed.GetRequiredValue(database));
            await host.StartAsync(cancellationToken);
            var (milliseconds, rows) = await Report.TimeAsync(
                () => DoAsync(parsed.GetRequiredValue(work), parsed.GetRequiredValue(target), host.Services));
            using var process = Process.GetCurrentProcess();
            Console.Write(JsonSerializer.Serialize(new Measured(rows, milliseconds, process.PeakWorkingSet64)));
        });
        return command;
    }

    private static async Task<long> DoAsync(Work work, string target, IServiceProvider services)
    {
        var model = services.GetRequiredService<StickleRuntime>().Models.Of(typeof(User));
        var reader = services.GetRequiredService<ISegmentReader>();
        return work switch
        {
            Work.Import =>
                (await services.GetRequiredService<Importer>().ImportAsync(target, model, new(), null, default)).EventsStored,
            Work.Export => (await services.GetRequiredService<ISegmentExporter>().ExportByNameAsync<User>(target)).Members,
            _ => await reader.WriteCsvAsync((await reader.FindAsync(model.Name, target))!, Stream.Null),
        };
    }
}

using System.CommandLine;
using System.Globalization;
using Stickle.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var (import, filters, export, ingest) =
    (new ImportBenchmark(), new FilterBenchmark(), new ExportBenchmark(), new IngestBenchmark());
IBenchmark[] usual =
[
    import,
    filters,
    export,
    ingest,
    new GrowthBenchmark(import, filters, export, ingest),
    new LiveBenchmark(),
    new SqliteBenchmark(import, filters, ingest),
];
IBenchmark[] benchmarks =
    [.. usual, new AccountBenchmark(), new MiddlewareBenchmark(), new BehaviourBenchmark(), new DashboardBenchmark()];

var scale = new Option<double>("--scale") { Description = "1 is 200,000 users and 10M events.", DefaultValueFactory = _ => 1 };
var only = new Option<string[]>("--only") { Description = "The benchmarks to run.", AllowMultipleArgumentsPerToken = true };
only.AcceptOnlyFromAmong([.. benchmarks.Select(benchmark => benchmark.Name)]);
var all = new Option<bool>("--all")
{
    Description = $"Runs every benchmark, and not only {string.Join(", ", usual.Select(benchmark => benchmark.Name))}.",
};
var json = new Option<FileInfo>("--json") { Description = "Also writes the ratios to this file." };
var keep = new Option<bool>("--keep")
{
    Description = "Keeps the loaded data, on the STICKLE_TEST_POSTGRES server and in the temporary folder, and reuses it.",
};
var root = new RootCommand("Measures Stickle beside baselines, in one run.") { scale, only, all, json, keep, Isolated.Command() };
root.SetAction(async (parsed, _) =>
{
    if (Environment.GetEnvironmentVariable("STICKLE_TEST_POSTGRES") is not { Length: > 0 } server)
    {
        return await Self.RunWithPostgresAsync(args);
    }

    await using var bench = new Bench(server, parsed.GetValue(scale), parsed.GetValue(keep));
    try
    {
        await bench.RunAsync(parsed.GetValue(only) is [_, ..] chosen
            ? benchmarks.Where(benchmark => chosen.Contains(benchmark.Name))
            : parsed.GetValue(all) ? benchmarks : usual);
    }
    finally
    {
        bench.Report.Print(Console.Out);
    }

    if (parsed.GetValue(json) is { } file)
    {
        await File.WriteAllTextAsync(file.FullName, bench.Report.ToJson(), CancellationToken.None);
    }

    return 0;
});
return await root.Parse(args).InvokeAsync();

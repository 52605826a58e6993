namespace Stickle.Benchmarks;

/// <summary>Runs some benchmarks on a tenth of the data too, and reports how Stickle's times grow from there.</summary>
internal sealed class GrowthBenchmark(params IBenchmark[] benchmarks) : IBenchmark
{
    public string Name => "growth";

    public async Task RunAsync(Bench bench)
    {
        await bench.RunAsync(benchmarks);
        var tenth = bench.At(0.1);
        await tenth.DataAsync();
        await tenth.RunAsync(benchmarks);
        var growth = tenth.Report.Times.Where(time => bench.Report.Times.ContainsKey(time.Key))
            .Select(time => $"`{time.Key}` {bench.Report.Times[time.Key] / time.Value:N1}");
        bench.Report.Note($"Times as long as with a tenth of the data: {string.Join(", ", growth)}.");
        bench.Report.IncludeNotes("A tenth", tenth.Report);
    }
}

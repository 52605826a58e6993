namespace Stickle.Benchmarks;

/// <summary>Runs some benchmarks on SQLite, with a tenth of the data.</summary>
internal sealed class SqliteBenchmark(params IBenchmark[] benchmarks) : IBenchmark
{
    public string Name => "sqlite";

    public async Task RunAsync(Bench bench)
    {
        var sqlite = bench.At(0.1, onSqlite: true);
        await sqlite.RunAsync(benchmarks);
        bench.Report.IncludeCases($"{Name}_", sqlite.Report);
        bench.Report.Note($"The `{Name}_` cases are at scale {sqlite.Scale:G3}.");
        bench.Report.IncludeNotes("SQLite", sqlite.Report);
    }
}

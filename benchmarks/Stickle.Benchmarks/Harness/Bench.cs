namespace Stickle.Benchmarks;

/// <summary>What the benchmarks of one run share: a server, the data sets loaded on it, and the report.</summary>
internal sealed class Bench(string server, double scale, bool keep) : IAsyncDisposable
{
    private readonly HashSet<IBenchmark> _done = [];

    /// <summary>A connection string to the server, for a benchmark that makes a database of its own.</summary>
    public string Server => server;

    public double Scale => scale;

    public Report Report { get; } = new();

    private bool IsSqlite { get; init; }

    private Dictionary<(bool IsSqlite, int Users), DataSet> Loaded { get; init; } = [];

    /// <summary>The same run on a fraction of the data, or on SQLite, with a report of its own.</summary>
    public Bench At(double fraction, bool onSqlite = false) =>
        new(server, scale * fraction, keep) { IsSqlite = onSqlite, Loaded = Loaded };

    /// <summary>Runs those that have not run here yet.</summary>
    public async Task RunAsync(IEnumerable<IBenchmark> benchmarks)
    {
        foreach (var benchmark in benchmarks.Where(_done.Add))
        {
            await benchmark.RunAsync(this);
        }
    }

    /// <summary>The data at the run's scale, or at a fraction of it. It is loaded on first use.</summary>
    /// <param name="fraction">Of the run's scale.</param>
    /// <param name="withBaseline">A load also times the baseline of its import.</param>
    public async Task<DataSet> DataAsync(double fraction = 1, bool withBaseline = false)
    {
        var activity = new Activity(scale * fraction);
        if (!Loaded.TryGetValue((IsSqlite, activity.Users), out var data))
        {
            Loaded[(IsSqlite, activity.Users)] = data = new(IsSqlite ? null : server, activity, keep);
            await data.LoadAsync(withBaseline);
        }

        return data;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var data in Loaded.Values)
        {
            await data.DisposeAsync();
        }
    }
}

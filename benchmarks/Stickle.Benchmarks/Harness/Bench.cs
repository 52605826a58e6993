namespace Stickle.Benchmarks;

/// <summary>What the benchmarks of one run share: a server, the data sets loaded on it, and the report.</summary>
internal sealed class Bench(string server, double scale, bool keep) : IAsyncDisposable
{
    private readonly Dictionary<double, DataSet> _loaded = [];

    /// <summary>A connection string to the server, for a benchmark that makes a database of its own.</summary>
    public string Server => server;

    public double Scale => scale;

    public Report Report { get; } = new();

    /// <summary>The data at the run's scale, or at a fraction of it. It is loaded on first use.</summary>
    public async Task<DataSet> DataAsync(double fraction = 1)
    {
        if (!_loaded.TryGetValue(fraction, out var data))
        {
            _loaded[fraction] = data = new(server, new(scale * fraction), keep);
            await data.LoadAsync();
        }

        return data;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var data in _loaded.Values)
        {
            await data.DisposeAsync();
        }
    }
}

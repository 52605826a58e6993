using System.Collections.Concurrent;
using System.Diagnostics;
using MediatR;
using Microsoft.Extensions.Hosting;
using Stickle.Segments.Live;
using Stickle.Segments.Statistics;

namespace Stickle.Benchmarks;

/// <summary>
/// With twenty segments: a live pass for 100 subjects against exporting them all, and the time from a call to a listener.
/// </summary>
internal sealed class LiveBenchmark : IBenchmark
{
    private const int Touched = 100;
    private const int Rounds = 5;
    private const int PassesInRound = 9;

    // A worker makes passes all day, so what counts is their time once the JIT has done its tiers.
    private const int WarmingPasses = 60;
    private const int EventsPerSecond = 200;
    private const int Seconds = 20;
    private const string Reacting = "Pinged";

    // An event of its own in each run, so that the other benchmarks' answers stay as they are and kept data can be reused.
    private readonly string _ping = $"ping {Guid.NewGuid():N}";

    public string Name => "live";

    public async Task RunAsync(Bench bench)
    {
        var (small, large) = (await bench.DataAsync(0.1), await bench.DataAsync());
        var (smallPass, _) = await WithSegmentsAsync(small, host => MeasureAsync(host, small.Activity.Users));
        await WithSegmentsAsync(large, async host =>
        {
            var (pass, export) = await MeasureAsync(host, large.Activity.Users);
            bench.Report.Add("live", pass, export, $"a pass for {Touched} subjects, against exporting all 20 segments");
            bench.Report.Note(
                $"Live pass: {smallPass:N0} ms with {small.Activity.Users:N0} users, and {pass / smallPass:N2} times that "
                + $"with {large.Activity.Users:N0}.");
            var latencies = await LatenciesAsync(large);
            bench.Report.Note(
                $"From TrackAsync to the listener at {EventsPerSecond} events/s: p50 {latencies[latencies.Count / 2]:N0} ms, "
                + $"p95 {latencies[latencies.Count * 95 / 100]:N0} ms, of {latencies.Count:N0} entries.");
            return true;
        });
    }

    private static IHost HostOn(DataSet data, Stopwatches calls, bool workers) => BenchDb.Host(
        data.ConnectionString,
        services => services
            .AddSingleton<TimeProvider>(new ClockAtEnd())
            .AddSingleton(calls)
            .Configure<StickleOptions>(options => options.RunWorkers = workers));

    private IEnumerable<(string Name, Filter Filter)> Segments()
    {
        var days = TimeSpan.FromDays(1);
        yield return (Reacting, Filter.EventCount(_ping).Count().InLast(days).GreaterThan(0));
        yield return ("Dormant", Filter.SessionCount().Count().InLast(30 * days).EqualTo(0));
        yield return ("Regular", Filter.SessionCount().ActiveDays().InLast(90 * days).GreaterThan(3));
        yield return ("Awake", Filter.Segment("Dormant").IsNotInSegment() & Often(0, 90));
        for (var name = 0; name < 4; name++)
        {
            var count = Filter.EventCount(Activity.NameOf(name)).Count();
            yield return ($"Week{name}", Often(name, 7));
            yield return ($"Month{name}", Often(name, 30) | Often(name + 4, 30));
            yield return ($"Lapsed{name}", Often(name, 180) & count.InLast(60 * days).EqualTo(0));
            yield return ($"Fading{name}", count.Decreased().BetweenDateRanges(("-60d", "-30d"), ("-30d", "now")));
        }

        Filter Often(int name, int last) => Filter.EventCount(Activity.NameOf(name)).Count().InLast(last * days).GreaterThan(5);
    }

    private async Task<T> WithSegmentsAsync<T>(DataSet data, Func<IHost, Task<T>> measure)
    {
        using var host = HostOn(data, new(), workers: false);
        var saved = host.Services.GetRequiredService<ISavedSegments>();
        foreach (var (name, filter) in Segments())
        {
            await saved.SaveAsync<User>(name, filter);
        }

        await host.Services.GetRequiredService<ISegmentExporter>().ExportAllAsync();
        await data.SqlAsync("VACUUM ANALYZE stickle_data.segment_members_bigint, stickle_data.segment_history_bigint");
        await data.SqlAsync("VACUUM ANALYZE stickle_data.touches_bigint");
        var result = await measure(host);
        foreach (var (name, _) in Segments().Reverse())
        {
            await saved.DeleteAsync<User>(name);
        }

        return result;
    }

    // Subjects are drawn evenly from the first half of the keys, and each pass finds real transitions.
    private async Task<(double Pass, double Export)> MeasureAsync(IHost host, int users)
    {
        var (tracker, pass) = (host.Services.GetRequiredService<IStickleTracker>(), host.Services.GetRequiredService<LivePass>());
        var exporter = host.Services.GetRequiredService<ISegmentExporter>();
        var (random, passes, exports) = (new Random(7), new List<double>(), new List<double>());
        for (var round = 0; round < WarmingPasses; round++)
        {
            await PassAsync();
        }

        for (var round = 0; round < Rounds; round++)
        {
            for (var turn = 0; turn < PassesInRound; turn++)
            {
                passes.Add(await PassAsync());
            }

            exports.Add((await Report.TimeAsync(() => exporter.ExportAllAsync())).Milliseconds);
        }

        return (passes.Order().ElementAt(passes.Count / 2), exports.Order().ElementAt(Rounds / 2));

        async Task<double> PassAsync()
        {
            var keys = Enumerable.Range(1, users / 2).ToArray();
            random.Shuffle(keys);
            await Task.WhenAll(
                keys.Take(Touched).Select(key => tracker.TrackAsync(StickleSubject.Of<User>(key), _ping)).ToList());
            var (milliseconds, result) = await Report.TimeAsync(() => pass.RunAsync(default));
            return result.Touches == Touched ? milliseconds : throw new InvalidOperationException($"The pass was {result}.");
        }
    }

    // Each event is for another subject of the second half, so each makes an entry.
    private async Task<List<double>> LatenciesAsync(DataSet data)
    {
        var calls = new Stopwatches();
        using var host = HostOn(data, calls, workers: true);

        // The steady state: the statistics' first run is over, and the passes' transitions have been delivered.
        await host.Services.GetRequiredService<DailyStatistics>().RunAsync(default);
        await host.StartAsync();
        do
        {
            await Task.Delay(TimeSpan.FromSeconds(5));
        }
        while (await data.SqlAsync("SELECT count(*) FROM stickle_data.outbox_bigint") > 0);

        var tracker = host.Services.GetRequiredService<IStickleTracker>();
        var (count, started) = (Math.Min(EventsPerSecond * Seconds, data.Activity.Users / 2), Stopwatch.StartNew());
        var sent = new List<Task>();
        for (var i = 0; i < count; i++)
        {
            await Task.Delay(Math.Max(0, (i * 1000 / EventsPerSecond) - (int)started.ElapsedMilliseconds));
            long key = data.Activity.Users - i;
            calls.Started[key] = Stopwatch.GetTimestamp();
            sent.Add(tracker.TrackAsync(StickleSubject.Of<User>(key), _ping));
        }

        await Task.WhenAll(sent);
        while (calls.Taken.Count < count)
        {
            await (started.Elapsed.TotalSeconds < Seconds + 120
                ? Task.Delay(100)
                : throw new InvalidOperationException($"Only {calls.Taken.Count} of {count} entries arrived."));
        }

        await host.StopAsync();
        return [.. calls.Taken.Order()];
    }

    private sealed class Stopwatches
    {
        public ConcurrentDictionary<long, long> Started { get; } = [];

        public ConcurrentBag<double> Taken { get; } = [];
    }

    private sealed class Listener(Stopwatches calls) : INotificationHandler<EnteredSegment>
    {
        public Task Handle(EnteredSegment entered, CancellationToken cancellationToken)
        {
            if (entered.Segment == Reacting && calls.Started.TryRemove((long)entered.Key, out var started))
            {
                calls.Taken.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }

            return Task.CompletedTask;
        }
    }

    /// <summary>A running clock that starts at noon on the day after the data's last.</summary>
    private sealed class ClockAtEnd : TimeProvider
    {
        private static readonly Stopwatch Running = Stopwatch.StartNew();

        public override DateTimeOffset GetUtcNow() => Activity.End.AddHours(12) + Running.Elapsed;
    }
}

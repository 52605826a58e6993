using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Operations;

/// <summary>Stickle's instruments and spans. No tag holds a key, a path or an event name, so their number stays small.</summary>
internal sealed class StickleTelemetry
{
    public const string Name = "Stickle";

    private static readonly ActivitySource Source = new(Name);

    private readonly Journal _journal;
    private readonly Meter _meter;
    private readonly Counter<long> _stored;
    private readonly Counter<long> _rejected;
    private readonly Counter<long> _dropped;
    private readonly Counter<long> _missed;
    private readonly Histogram<double> _flushes;

    public StickleTelemetry(IMeterFactory meters, Journal journal)
    {
        _journal = journal;
        _meter = meters.Create(Name);
        _stored = _meter.CreateCounter<long>("stickle.facts.stored", "{fact}", "Facts written to the database.");
        _rejected = _meter.CreateCounter<long>("stickle.facts.rejected", "{fact}", "Facts that were not accepted.");
        _dropped = _meter.CreateCounter<long>("stickle.facts.dropped", "{fact}", "Facts that were accepted and then lost.");
        _missed = _meter.CreateCounter<long>("stickle.listeners.missed", "{call}", "Calls of listeners that came to nothing.");
        _flushes = _meter.CreateHistogram<double>(
            "stickle.flush.duration",
            "s",
            "The time of one attempt to store a batch.",
            tags: null,
            new() { HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10] });
    }

    /// <summary>Runs the work in a span, which records the type of any error. Its message could hold a key.</summary>
    public static async Task<T> TraceAsync<T>(string name, Func<Activity?, Task<T>> work)
    {
        using var activity = Source.StartActivity(name);
        try
        {
            return await work(activity);
        }
        catch (Exception error)
        {
            activity?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", error.GetType().FullName);
            throw;
        }
    }

    public void ObserveQueue(Func<int> size, int capacity)
    {
        _meter.CreateObservableUpDownCounter("stickle.queue.size", size, "{fact}", "Facts waiting to be stored.");
        _meter.CreateObservableUpDownCounter("stickle.queue.capacity", () => capacity, "{fact}", "How many facts may wait.");
    }

    /// <summary>Traces and times one attempt to store a batch.</summary>
    public Task<T> FlushAsync<T>(int facts, Func<Task<T>> write) => TraceAsync("stickle.flush", async activity =>
    {
        activity?.SetTag("stickle.batch.size", facts);
        var (started, tags) = (Stopwatch.GetTimestamp(), default(TagList));
        try
        {
            return await write();
        }
        catch (Exception error)
        {
            tags.Add("error.type", error.GetType().FullName);
            throw;
        }
        finally
        {
            _flushes.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tags);
        }
    });

    public void Stored(IEnumerable<Fact> facts)
    {
        foreach (var ((model, kind), count) in _stored.Enabled ? facts.CountBy(fact => (fact.Model.Name, fact.Metric.Kind)) : [])
        {
            _stored.Add(count, new("stickle.model", model), Tag("stickle.fact.kind", kind));
        }
    }

    /// <summary>For a fact refused before it is queued. The queue and the writer count the ones that they refuse.</summary>
    public void Rejected(RejectReason reason, int count = 1, string? example = null)
    {
        if (count > 0)
        {
            _rejected.Add(count, Tag("stickle.reason", reason));
            _journal.Lost(reason, count, example);
        }
    }

    /// <inheritdoc cref="Rejected(RejectReason, int, string)"/>
    public void Rejected(Exception error, int count = 1) =>
        Rejected(
            (error as StickleInputException)?.Reason ?? RejectReason.Invalid, count, (error as StickleInputException)?.Message);

    public void Dropped(DropReason reason, int count = 1)
    {
        _dropped.Add(count, Tag("stickle.reason", reason));
        _journal.Lost(reason, count);
    }

    public void Missed(MissReason reason, int count = 1) => _missed.Add(count, Tag("stickle.reason", reason));

    private static KeyValuePair<string, object?> Tag(string key, Enum value) =>
        new(key, JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
}

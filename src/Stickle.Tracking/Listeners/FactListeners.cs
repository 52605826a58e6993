using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Operations;
using Stickle.Saving;

namespace Stickle.Listeners;

/// <summary>Hands committed facts to the app's handlers. It only queues, so no writer ever runs or waits for one.</summary>
internal sealed partial class FactListeners(StickleRuntime runtime, ListenerCatalog catalog, ILogger<FactListeners> logger)
    : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Lock _starting = new();
    private volatile Dictionary<string, ListenerLane>? _lanes;

    /// <summary>Whether writers need to find out what each value replaces.</summary>
    public bool HearsChanges => catalog.Of(typeof(AttributeChanged)).Count > 0;

    /// <summary>How many calls have failed, timed out or found no room.</summary>
    public long Missed => Lanes.Values.Sum(lane => lane.Missed);

    // A class that handles several types has one lane, so it hears of them in order.
    private Dictionary<string, ListenerLane> Lanes => _lanes ?? Start();

    /// <summary>Finds the handlers, so that the first write does not have to.</summary>
    public Dictionary<string, ListenerLane> Start()
    {
        var names = Notifications.Types.SelectMany(catalog.Of).Select(listener => listener.Name).Distinct().ToList();
        lock (_starting)
        {
            return _lanes ??= names.ToDictionary(name => name, name => new ListenerLane(name, runtime, logger, _stop.Token));
        }
    }

    /// <summary>For facts that are committed.</summary>
    public void Publish(IReadOnlyList<Fact> facts) => Queue(CallsFor(facts));

    /// <summary>For facts in the context's open transaction.</summary>
    public void PublishAfterCommit(DbContext context, IReadOnlyList<Fact> facts)
    {
        if (CallsFor(facts) is [_, ..] calls)
        {
            AfterCommit.Run(context, () => Queue(calls), unknown: () =>
            {
                runtime.Telemetry.Missed(MissReason.UnknownOutcome, calls.Count);
                LogUnknownOutcome(logger, calls.Count);
            });
        }
    }

    /// <summary>Waits until every handler has heard all that there is.</summary>
    public async Task IdleAsync(CancellationToken cancellationToken)
    {
        while (Lanes.Values.Any(lane => lane.Waiting > 0))
        {
            await Task.Delay(ListenerLane.Poll, cancellationToken);
        }
    }

    /// <summary>For work in bulk, which would otherwise fill the queue of any handler that is slower than the database.</summary>
    public Task LetCatchUpAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(Lanes.Values.Select(lane => lane.LetCatchUpAsync(cancellationToken)));

    // Only cancelled: a handler may still be using the token.
    public void Dispose()
    {
        if (!_stop.IsCancellationRequested && _lanes?.Values.Sum(lane => lane.Waiting) is > 0 and var left)
        {
            runtime.Telemetry.Missed(MissReason.Shutdown, left);
            LogShutDown(logger, left);
        }

        _ = _stop.CancelAsync();
    }

    [LoggerMessage(
        LogLevel.Warning,
        "A transaction was ended outside EF, so Stickle cannot tell whether it committed, and leaves out {Count} calls of " +
        "listeners. Begin and commit it through the DbContext, or use a TransactionScope.")]
    private static partial void LogUnknownOutcome(ILogger logger, int count);

    [LoggerMessage(LogLevel.Warning, "The app shut down while {Count} calls of Stickle's listeners were waiting.")]
    private static partial void LogShutDown(ILogger logger, int count);

    private List<(Listener Listener, Fact Fact)> CallsFor(IReadOnlyList<Fact> facts) => Lanes.Count == 0 ? [] :
    [
        .. from fact in facts
           let type = Notifications.TypeOf(fact)
           where type is not null
           from listener in catalog.Of(type)
           select (listener, fact),
    ];

    private void Queue(List<(Listener Listener, Fact Fact)> calls) =>
        calls.ForEach(call => Lanes[call.Listener.Name].Add(call.Listener, call.Fact));
}

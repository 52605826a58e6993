using System.Diagnostics;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Operations;

namespace Stickle.Listeners;

/// <summary>The queue and the task of one handler, which therefore can hold up or fail nobody but itself.</summary>
internal sealed partial class ListenerLane
{
    public static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(10);

    private readonly Channel<(Listener Listener, Fact Fact)> _calls =
        Channel.CreateUnbounded<(Listener, Fact)>(new() { SingleReader = true });

    private readonly string _name;
    private readonly StickleRuntime _runtime;
    private readonly ILogger _logger;
    private int _waiting;
    private long _missed;

    // Both last until the queue has emptied.
    private volatile bool _overflowed;
    private volatile bool _lagging;

    public ListenerLane(string name, StickleRuntime runtime, ILogger logger, CancellationToken stop)
    {
        (_name, _runtime, _logger) = (name, runtime, logger);

        // The first writer's request, scope and transaction must not reach the handlers.
        using (ExecutionContext.SuppressFlow())
        {
            _ = Task.Run(() => RunAsync(stop), stop);
        }
    }

    /// <summary>The calls that are queued or running.</summary>
    public int Waiting => Volatile.Read(ref _waiting);

    public long Missed => Interlocked.Read(ref _missed);

    private StickleListenerOptions Options => _runtime.Options.Listeners;

    public void Add(Listener listener, Fact fact)
    {
        if (Interlocked.Increment(ref _waiting) <= Options.Capacity)
        {
            _calls.Writer.TryWrite((listener, fact));
            return;
        }

        Interlocked.Decrement(ref _waiting);
        Miss(MissReason.QueueFull);
        if (!_overflowed)
        {
            _overflowed = true;
            LogFull(_logger, _name, Options.Capacity);
        }
    }

    /// <summary>Waits until the queue is half empty. A handler that needs longer than one timeout is left behind.</summary>
    public async Task LetCatchUpAsync(CancellationToken cancellationToken)
    {
        var began = Stopwatch.GetTimestamp();
        while (Waiting > Options.Capacity / 2 && !_lagging)
        {
            _lagging = Stopwatch.GetElapsedTime(began) > Options.Timeout;
            await Task.Delay(Poll, cancellationToken);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The listener {Listener} has {Capacity} notifications waiting, and misses new ones. See Stickle:Listeners:Capacity.")]
    private static partial void LogFull(ILogger logger, string listener, int capacity);

    [LoggerMessage(LogLevel.Error, "The listener {Listener} failed on {Notification}, and will not hear of it again.")]
    private static partial void LogFailed(ILogger logger, Exception error, string listener, string? notification);

    [LoggerMessage(
        LogLevel.Error, "The listener {Listener} took over {Timeout} and was cancelled. See Stickle:Listeners:Timeout.")]
    private static partial void LogTimedOut(ILogger logger, string listener, TimeSpan timeout);

    private async Task RunAsync(CancellationToken stop)
    {
        await foreach (var (listener, fact) in _calls.Reader.ReadAllAsync(stop))
        {
            await CallAsync(listener, fact, stop);
            if (Interlocked.Decrement(ref _waiting) == 0)
            {
                (_overflowed, _lagging) = (false, false);
            }
        }
    }

    // On a task of its own, so that the lane also gets past a handler that blocks its thread or ignores the token.
    private async Task CallAsync(Listener listener, Fact fact, CancellationToken stop)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = limit.Token;
        var call = Task.Run(() => listener.InvokeAsync(Notifications.Of(fact, _runtime.Models), token), stop);
        await call.WaitAsync(Options.Timeout, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.ThrowIfCancellationRequested();
        if (!call.IsCompleted)
        {
            await limit.CancelAsync().WaitAsync(Options.Timeout, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Miss(MissReason.Timeout);
            LogTimedOut(_logger, _name, Options.Timeout);
            return;
        }

        try
        {
            await call;
        }
        catch (Exception error)
        {
            Miss(MissReason.Failed);
            LogFailed(_logger, error, _name, Notifications.TypeOf(fact)?.Name);
        }
    }

    private void Miss(MissReason reason)
    {
        Interlocked.Increment(ref _missed);
        _runtime.Telemetry.Missed(reason);
    }
}

using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Operations;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Queueing;

/// <summary>
/// The bounded queue that batches writers. Whatever arrives during one commit is the next batch, so a lone fact is stored at
/// once and a busy app gets large batches. Only the middleware's requests <see cref="Linger"/>.
/// </summary>
internal sealed partial class FactQueue : IAsyncDisposable, IDisposable
{
    private readonly Channel<QueuedFact> _channel = Channel.CreateUnbounded<QueuedFact>();
    private readonly CancellationTokenSource _stop = new();
    private readonly Linger _linger = new();
    private readonly Lock _flushLock = new();
    private readonly List<FlushGroup> _flushing = [];
    private readonly SemaphoreSlim _room;
    private readonly StickleRuntime _runtime;
    private readonly ILogger _logger;
    private readonly Task _draining;
    private FlushGroup _group = new();
    private long _dropped;
    private long _refused;
    private long _lastDroppedAt = Instant.Min.Microseconds;

    public FactQueue(StickleRuntime runtime, FactWriter writer, ILogger<FactQueue> logger)
    {
        (_room, _runtime, _logger) = (new(runtime.Options.Queue.Capacity), runtime, logger);
        runtime.Telemetry.ObserveQueue(() => Size, runtime.Options.Queue.Capacity);

        // The first caller's request, transaction and trace must not follow the loop for the life of the app.
        using (ExecutionContext.SuppressFlow())
        {
            _draining = Task.Run(() =>
                new QueueDrain(_channel.Reader, _linger, writer, runtime.Options.Queue, Finish).RunAsync(_stop.Token));
        }
    }

    /// <summary>How many facts have been lost, to a full queue or to the database.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    public Instant LastDroppedAt => new(Interlocked.Read(ref _lastDroppedAt));

    /// <summary>How many facts are waiting or being written.</summary>
    public int Size => _runtime.Options.Queue.Capacity - _room.CurrentCount;

    /// <summary>More facts than could ever fit are let into an empty queue, and go in as that drains.</summary>
    public bool HasRoomFor(int facts) => Math.Min(facts, _runtime.Options.Queue.Capacity) <= _room.CurrentCount;

    /// <summary>Queues a fact without waiting, unless the queue is full.</summary>
    public bool TryAdd(Fact fact) => TryAdd(fact, mayLinger: false);

    /// <inheritdoc cref="TryAdd(Fact)"/>
    public bool TryAdd(Fact fact, bool mayLinger)
    {
        if (_room.Wait(0))
        {
            Add(fact, caller: null, mayLinger);
            return true;
        }

        // At powers of two, so that an overload does not flood the log as well.
        if (Drop(DropReason.QueueFull, 1) is var dropped && long.IsPow2(dropped))
        {
            LogFull(dropped);
        }

        return false;
    }

    /// <summary>Waits for room, and then until the fact is stored.</summary>
    public async Task StoreAsync(Fact fact, CancellationToken cancellationToken)
    {
        await _room.WaitAsync(cancellationToken);
        var caller = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Add(fact, caller, mayLinger: false);
        await caller.Task.WaitAsync(cancellationToken);
    }

    /// <summary>Makes flushes wait for other work as they do for a fact, until that work finishes the group.</summary>
    public FlushGroup Join()
    {
        lock (_flushLock)
        {
            _group.Add();
            return _group;
        }
    }

    public async Task FlushAsync(CancellationToken cancellationToken)
    {
        Task<Exception?[]> done;
        lock (_flushLock)
        {
            _flushing.RemoveAll(group => group.Done.IsCompleted);
            _flushing.Add(_group);
            _group.Close();
            _group = new();
            done = Task.WhenAll(_flushing.Select(group => group.Done));
        }

        _linger.Cut();
        if ((await done.WaitAsync(cancellationToken)).OfType<Exception>().FirstOrDefault() is { } loss)
        {
            throw new InvalidOperationException($"Some queued facts could not be stored. {loss.Message}", loss);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_channel.Writer.TryComplete())
        {
            await _stop.CancelAsync();
            await _draining;
            _stop.Dispose();
        }
    }

    public void Dispose() => Blocking.Wait(async () =>
    {
        await DisposeAsync();
        return true;
    });

    private void Add(Fact fact, TaskCompletionSource? caller, bool mayLinger)
    {
        QueuedFact queued;
        lock (_flushLock)
        {
            _group.Add();
            queued = new(fact, caller, _group);
        }

        if (!_channel.Writer.TryWrite(queued))
        {
            Finish([queued], new ObjectDisposedException(nameof(IStickleTracker), "The app has shut down."), refused: false);
        }
        else if (!mayLinger || Size >= Math.Min(_runtime.Options.Queue.BatchSize, _runtime.Options.Queue.Capacity / 2))
        {
            _linger.Cut();
        }
    }

    private void Finish(IReadOnlyList<QueuedFact> facts, Exception? error, bool refused)
    {
        if (facts.Count == 0)
        {
            return;
        }

        if (error is not null && !refused)
        {
            var reason = error is OperationCanceledException or ObjectDisposedException
                ? DropReason.Shutdown
                : DropReason.Database;
            LogLost(error, facts.Count, Drop(reason, facts.Count));
        }
        else if (error is not null)
        {
            _runtime.Telemetry.Rejected(error, facts.Count);

            // A sender can pass a limit at will, and must not flood the log by it.
            if (
                Interlocked.Add(ref _refused, facts.Count) is var total
                && (error is not StickleInputException || long.IsPow2(total)))
            {
                LogLost(error, facts.Count, total);
            }
        }

        _room.Release(facts.Count);
        foreach (var queued in facts)
        {
            _ = error is null ? queued.Caller?.TrySetResult() : queued.Caller?.TrySetException(error);
            queued.Group.Finish(refused ? null : error);
        }
    }

    private long Drop(DropReason reason, int count)
    {
        _runtime.Telemetry.Dropped(reason, count);
        Interlocked.Exchange(ref _lastDroppedAt, _runtime.Now.Microseconds);
        return Interlocked.Add(ref _dropped, count);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Stickle's queue is full, so a fact was dropped ({Total} in all). See Stickle:Queue:Capacity.")]
    private partial void LogFull(long total);

    [LoggerMessage(LogLevel.Error, "Stickle could not store {Count} facts ({Total} in all).")]
    private partial void LogLost(Exception error, int count, long total);
}

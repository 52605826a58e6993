using System.Diagnostics;
using System.Threading.Channels;
using Stickle.Facts;
using Stickle.Storage;
using Stickle.Writing;

namespace Stickle.Queueing;

/// <summary>Reports the end of some facts: stored, lost to an error, or refused for what they hold.</summary>
internal delegate void FinishFacts(IReadOnlyList<QueuedFact> facts, Exception? error, bool refused);

/// <summary>
/// Empties the queue into the database. A batch that fails is halved until the cause stands alone, so that one bad fact,
/// or one subject that a long transaction holds, costs the others nothing but a few attempts.
/// </summary>
internal sealed class QueueDrain(
    ChannelReader<QueuedFact> reader,
    Linger linger,
    FactWriter writer,
    StickleQueueOptions options,
    FinishFacts finish)
{
    private static readonly TimeSpan FirstLockTimeout = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LaterLockTimeout = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan HeldPollInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan HeldRetryInterval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<(int, object), List<QueuedFact>> _held = [];
    private long _heldTriedAt;
    private bool _isBehind;

    public async Task RunAsync(CancellationToken stop)
    {
        try
        {
            while (_held.Count > 0 || await reader.WaitToReadAsync(stop))
            {
                await (_held.Count == 0 && !_isBehind
                    ? linger.WaitAsync(stop)
                    : Task.Delay(reader.Count == 0 ? HeldPollInterval : TimeSpan.Zero, stop));
                var began = Stopwatch.GetTimestamp();
                await WriteAsync(NextBatch(), FirstLockTimeout, stop);
                await RetryHeldAsync(stop);
                await writer.LetOthersWriteAsync(Stopwatch.GetElapsedTime(began), stop);
                await LetCallersReturnAsync();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // What is left is reported below.
        }

        var left = _held.Values.SelectMany(facts => facts).ToList();
        while (reader.TryRead(out var queued))
        {
            left.Add(queued);
        }

        finish(left, new OperationCanceledException("The app shut down before Stickle's queue was empty."), refused: false);
    }

    // Callers that were just released often come straight back. Without them, two half batches would take turns for ever.
    private async Task LetCallersReturnAsync()
    {
        for (var (seen, quiet) = (0, 0); quiet < 3 && reader.Count < options.BatchSize; seen = reader.Count)
        {
            await Task.Yield();
            quiet = reader.Count > seen ? 0 : quiet + 1;
        }
    }

    private List<QueuedFact> NextBatch()
    {
        var batch = new List<QueuedFact>();
        while (batch.Count < options.BatchSize && reader.TryRead(out var queued))
        {
            (_held.GetValueOrDefault(queued.Subject) ?? batch).Add(queued);
        }

        _isBehind = batch.Count == options.BatchSize;
        return batch;
    }

    private async Task RetryHeldAsync(CancellationToken stop)
    {
        if (_held.Count == 0 || Stopwatch.GetElapsedTime(_heldTriedAt) < HeldRetryInterval)
        {
            return;
        }

        var waiting = _held.Values.SelectMany(facts => facts).ToList();
        _held.Clear();
        foreach (var batch in waiting.Chunk(options.BatchSize))
        {
            await WriteAsync([.. batch], LaterLockTimeout, stop);
        }

        _heldTriedAt = Stopwatch.GetTimestamp();
    }

    // It never throws: every fact ends up finished or held.
    private async Task WriteAsync(List<QueuedFact> batch, TimeSpan lockTimeout, CancellationToken stop)
    {
        for (var attempt = 0; batch.Count > 0; attempt++)
        {
            Exception error;
            try
            {
                await Task.Delay(attempt == 0 ? TimeSpan.Zero : FactWriter.Backoff(attempt - 1), stop);
                await writer.WriteOnceAsync(batch.ConvertAll(queued => queued.Fact), lockTimeout, stop);
                finish(batch, null, refused: false);
                return;
            }
            catch (Exception caught)
            {
                error = caught;
            }

            switch (writer.Classify(error))
            {
                case Failure.Transient:
                    batch = WithoutExpired(batch, error);
                    break;
                case Failure.SubjectLocked:
                    await SetAsideAsync(WithoutExpired(batch, error), stop);
                    return;
                case Failure.BadData
                    when error is StickleInputException { RefusalOf: { } refusalOf }
                        && WithoutRefused(batch, refusalOf) is var rest && rest.Count < batch.Count:
                    (batch, attempt) = (rest, -1);
                    break;
                case Failure.BadData when batch.Count > 1:
                    await WriteAsync(batch[..(batch.Count / 2)], lockTimeout, stop);
                    await WriteAsync(batch[(batch.Count / 2)..], lockTimeout, stop);
                    return;
                case var failure:
                    finish(batch, error, refused: failure == Failure.BadData);
                    return;
            }
        }
    }

    private async Task SetAsideAsync(List<QueuedFact> batch, CancellationToken stop)
    {
        var subjects = batch.GroupBy(queued => queued.Subject).ToList();
        if (subjects is [var only])
        {
            _held[only.Key] = [.. _held.GetValueOrDefault(only.Key) ?? [], .. only];
            return;
        }

        await WriteAsync([.. subjects[..(subjects.Count / 2)].SelectMany(facts => facts)], LaterLockTimeout, stop);
        await WriteAsync([.. subjects[(subjects.Count / 2)..].SelectMany(facts => facts)], LaterLockTimeout, stop);
    }

    private List<QueuedFact> WithoutRefused(List<QueuedFact> batch, Func<Fact, StickleInputException?> refusalOf)
    {
        var rest = new List<QueuedFact>();
        foreach (var queued in batch)
        {
            if (refusalOf(queued.Fact) is { } refusal)
            {
                finish([queued], refusal, refused: true);
            }
            else
            {
                rest.Add(queued);
            }
        }

        return rest;
    }

    private List<QueuedFact> WithoutExpired(List<QueuedFact> batch, Exception error)
    {
        var byExpiry = batch.ToLookup(queued => queued.Age >= options.RetryFor);
        finish([.. byExpiry[true]], error, refused: false);
        return [.. byExpiry[false]];
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Listeners;
using Stickle.Operations;
using Stickle.Storage;
using Stickle.Storage.Writes;

namespace Stickle.Writing;

/// <summary>Gives a batch of facts its transaction, and tells listeners once that commits. It returns the new facts.</summary>
internal sealed class FactWriter(StickleRuntime runtime, FactListeners listeners)
{
    private static readonly TimeSpan BulkLockTimeout = TimeSpan.FromMilliseconds(750);

    private readonly ConcurrentQueue<string> _spentMarks = [];

    /// <summary>Writes in the app's open transaction.</summary>
    public async Task<WrittenFacts> WriteInAsync(
        DbContext context,
        IReadOnlyList<Fact> facts,
        CancellationToken cancellationToken)
    {
        await runtime.Schema.ReadyAsync(context, cancellationToken);
        await using var session = await StorageSession.OpenAsync(runtime.Storage, context, owner: null, cancellationToken);
        try
        {
            var written = await session.AtomicallyAsync(
                () => new BatchWriter(session, runtime).WriteAsync(facts, cancellationToken),
                cancellationToken);
            listeners.PublishAfterCommit(context, written);
            return Count(written);
        }
        catch (StickleInputException refusal)
        {
            runtime.Telemetry.Rejected(refusal);
            throw;
        }
    }

    /// <summary>Writes as part of a save, which fails whole if this does, and so needs no savepoint here.</summary>
    public async Task WriteInSaveAsync(DbContext context, IReadOnlyList<Fact> facts, CancellationToken cancellationToken)
    {
        await using var session = await StorageSession.OpenAsync(runtime.Storage, context, owner: null, cancellationToken);
        var written = await new BatchWriter(session, runtime).WriteAsync(facts, cancellationToken);
        listeners.PublishAfterCommit(context, Count(written));
    }

    /// <summary>
    /// Writes a large batch in a transaction of its own, past the queue, trying again while the database is busy or away.
    /// </summary>
    public async Task<WrittenFacts> WriteAsync(IReadOnlyList<Fact> facts, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                var began = Stopwatch.GetTimestamp();
                var stored = await WriteOnceAsync(facts, BulkLockTimeout, cancellationToken);
                await LetOthersWriteAsync(Stopwatch.GetElapsedTime(began), cancellationToken);
                return stored;
            }
            catch (Exception error)
                when (Classify(error) is Failure.Transient or Failure.SubjectLocked
                    && Stopwatch.GetElapsedTime(started) < runtime.Options.Queue.RetryFor)
            {
                await Task.Delay(Backoff(attempt), cancellationToken);
            }
        }
    }

    /// <summary>
    /// One attempt in a transaction of its own. If it throws an error that is worth trying again, nothing was stored.
    /// </summary>
    /// <param name="facts">The batch.</param>
    /// <param name="lockTimeout">
    /// Shorter than PostgreSQL's default <c>deadlock_timeout</c>, so that in a deadlock with one of the app's transactions it is
    /// Stickle that gives way.
    /// </param>
    /// <param name="cancellationToken">Abandons the attempt.</param>
    public async Task<WrittenFacts> WriteOnceAsync(
        IReadOnlyList<Fact> facts,
        TimeSpan lockTimeout,
        CancellationToken cancellationToken)
    {
        var written = await runtime.Telemetry.FlushAsync(facts.Count, () => CommitAsync(facts, lockTimeout, cancellationToken));
        listeners.Publish(written);
        return Count(written);
    }

    /// <summary>
    /// SQLite's waiting writers poll for the lock, so one that took it again at once would starve the app's own.
    /// </summary>
    public Task LetOthersWriteAsync(TimeSpan held, CancellationToken cancellationToken) => runtime.Storage.HasOneWriter
        ? Task.Delay(TimeSpan.FromMilliseconds(Math.Min(Math.Floor(held.TotalMilliseconds / 4), 200)), cancellationToken)
        : Task.CompletedTask;

    public Failure Classify(Exception error) =>
        error is StickleInputException ? Failure.BadData : runtime.Storage.Classify(error);

    public static TimeSpan Backoff(int attempt) => TimeSpan.FromMilliseconds(Math.Min(25 << Math.Min(attempt, 6), 1000));

    private WrittenFacts Count(WrittenFacts written)
    {
        runtime.Telemetry.Stored(written);
        runtime.Telemetry.Rejected(RejectReason.Erased, written.Erased);
        runtime.Telemetry.Rejected(RejectReason.Expired, written.Expired);
        return written;
    }

    private async Task<WrittenFacts> CommitAsync(
        IReadOnlyList<Fact> facts, TimeSpan lockTimeout, CancellationToken cancellationToken)
    {
        var (transactionId, stored) = ((string?)null, (WrittenFacts?)null);
        var mark = new CommitMark(_spentMarks.TryDequeue(out var spent) ? spent : null);
        try
        {
            await using var session = await runtime.OpenAsync(cancellationToken);
            await session.AtomicallyAsync(
                async () =>
                {
                    transactionId = await runtime.Storage.Facts.BeginAsync(session, lockTimeout, mark, cancellationToken);
                    stored = await new BatchWriter(session, runtime).WriteAsync(facts, cancellationToken);
                },
                cancellationToken);
        }
        catch (Exception) when (stored is not null && transactionId is not null)
        {
            // The commit was sent and no answer came. Writing again without asking could count these facts twice.
            if (!await WasCommittedAsync(transactionId, mark, cancellationToken))
            {
                throw;
            }
        }

        _spentMarks.Enqueue(mark.Name);
        return stored!;
    }

    private async Task<bool> WasCommittedAsync(string transactionId, CommitMark mark, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        for (var attempt = 0; Stopwatch.GetElapsedTime(started) <= runtime.Options.Queue.RetryFor; attempt++)
        {
            try
            {
                await using var session = await runtime.OpenAsync(cancellationToken);
                var outcome = await runtime.Storage.Facts.WasCommittedAsync(session, transactionId, mark, cancellationToken);
                if (outcome is { } committed)
                {
                    return committed;
                }
            }
            catch (Exception error) when (Classify(error) == Failure.Transient)
            {
                // Still away.
            }

            await Task.Delay(Backoff(attempt), cancellationToken);
        }

        throw new InvalidOperationException(
            "The connection broke during a commit and the database did not come back, so it is not known whether these facts " +
            "were stored. Events with an id can safely be sent again.");
    }
}

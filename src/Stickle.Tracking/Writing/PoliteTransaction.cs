using System.Diagnostics;
using Stickle.Hosting;
using Stickle.Storage;

namespace Stickle.Writing;

/// <summary>
/// A transaction of Stickle's own that waits only a moment for any lock, and starts again instead, so that the app never
/// queues behind it for long. The work must be safe to repeat, even after it has committed.
/// </summary>
internal static class PoliteTransaction
{
    private static readonly TimeSpan LockTimeout = TimeSpan.FromMilliseconds(200);

    /// <summary>Tries for as long as the queue would.</summary>
    public static Task<T> RunAsync<T>(
        StickleRuntime runtime, Func<StorageSession, Task<T>> work, CancellationToken cancellationToken) =>
        RunAsync(runtime, runtime.Options.Queue.RetryFor, work, cancellationToken);

    public static async Task<T> RunAsync<T>(
        StickleRuntime runtime, TimeSpan patience, Func<StorageSession, Task<T>> work, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var started = Stopwatch.GetTimestamp();
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                await using var session = await runtime.OpenAsync(cancellationToken);
                return await session.AtomicallyAsync(
                    async () =>
                    {
                        await runtime.Storage.Facts.BeginAsync(session, LockTimeout, mark: null, cancellationToken);
                        return await work(session);
                    },
                    cancellationToken);
            }
            catch (Exception error)
                when (runtime.Storage.Classify(error) is Failure.Transient or Failure.SubjectLocked
                    && Stopwatch.GetElapsedTime(started) < patience)
            {
                await Task.Delay(FactWriter.Backoff(attempt + 2), cancellationToken);
            }
        }
    }
}

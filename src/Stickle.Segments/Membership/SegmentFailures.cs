using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Storage;

namespace Stickle.Segments.Membership;

/// <summary>A segment that has failed is left out of live passes, and is due for an export after a pause.</summary>
internal sealed class SegmentFailures(StickleRuntime runtime)
{
    /// <summary>Runs a segment's work under a time limit, which it reports by name.</summary>
    public static async Task<T> WithinAsync<T>(
        TimeSpan limit, SegmentDefinition segment, Func<CancellationToken, Task<T>> work, CancellationToken cancellationToken)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(limit);
        try
        {
            return await work(timeout.Token);
        }
        catch (Exception error) when (timeout.IsCancellationRequested && !cancellationToken.IsCancellationRequested)
        {
            throw new TimeoutException($"The segment {segment.Name} took longer than its limit of {limit}.", error);
        }
    }

    public async Task RecordAsync(SegmentDefinition segment, Exception error, CancellationToken cancellationToken)
    {
        try
        {
            await using var session = await runtime.OpenAsync(cancellationToken);
            await session.ExecuteAsync(
                $"""
                UPDATE {session.Tables.Segments}
                SET failed_at = {runtime.Now}, failures = failures + 1, error = {StoredText.Clean(error.Message)}
                WHERE id = {segment.Id}
                """,
                cancellationToken);
        }
        catch (Exception unrecorded) when (runtime.Storage.Classify(unrecorded) == Failure.Transient)
        {
            // The database is the likely cause of the first error, which the caller reports.
        }
    }
}

using System.Data.Common;
using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Membership;
using Stickle.Storage;

namespace Stickle.Segments.Live;

/// <param name="Touches">How many it settled.</param>
/// <param name="Transitions">How many entries and exits they led to.</param>
internal readonly record struct LivePassResult(int Touches, int Transitions);

/// <summary>
/// Evaluates the live segments for the subjects that were touched, in one transaction that also removes the touches. One pass
/// runs at a time across all instances, and it never waits for an export.
/// </summary>
internal sealed partial class LivePass(
    StickleRuntime runtime,
    SegmentCatalog catalog,
    SegmentQuery query,
    ClassRevisions revisions,
    SegmentFailures failures,
    ILogger<LivePass> logger)
{
    private const string SerializationFailure = "40001";

    public static long LockName { get; } = StableHash.Int64("lock", "live pass");

    public async Task<LivePassResult> RunAsync(CancellationToken cancellationToken)
    {
        for (var failed = new HashSet<long>(); ;)
        {
            PassRun? run = null;
            try
            {
                await using var session = await runtime.OpenAsync(cancellationToken);
                if (!await HasWorkAsync(session, cancellationToken))
                {
                    return default;
                }

                run = new(session, runtime, catalog, query, revisions);
                return await session.AtomicallyAsync(() => run.RunAsync(cancellationToken), cancellationToken);
            }
            catch (DbException error) when (error.SqlState == SerializationFailure)
            {
                // Something committed between the pass's snapshot and its locks. The touches are still there for the next.
                return default;
            }
            catch (Exception error) when (
                !cancellationToken.IsCancellationRequested && run?.Evaluating is { } segment && failed.Add(segment.Id))
            {
                // The pass has rolled back. Once the failure is recorded, the next leaves this segment out.
                LogFailed(error, segment.Name);
                await failures.RecordAsync(segment, error, cancellationToken);
            }
        }
    }

    // Outside the transaction, so that an idle worker takes no lock.
    private async Task<bool> HasWorkAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        var ready = rows.Where(row => runtime.Options.Segments.Live && PassRun.IsReady(row)
            && catalog.Resolve(row) is { } stored && revisions.Known(stored) is null or Standing.Same);
        return await new TouchReader(session, runtime.Now)
            .AnyAsync(runtime.Models.All, ready.ToLookup(row => row.Model, row => row.Id), cancellationToken);
    }

    [LoggerMessage(
        LogLevel.Error,
        "The segment {Segment} failed in a live pass. Its members are unchanged until it is exported.")]
    private partial void LogFailed(Exception error, string segment);
}

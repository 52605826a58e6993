using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Storage;

namespace Stickle.Segments.Export;

internal sealed class SegmentExporter(
    StickleRuntime runtime,
    SegmentCatalog catalog,
    SegmentClasses classes,
    SegmentQuery query) : ISegmentExporter
{
    public Task<SegmentExport> ExportAsync<TSegment>(CancellationToken cancellationToken)
        where TSegment : ISegment => ExportAsync(classes.Of(typeof(TSegment)), cancellationToken);

    public async Task<SegmentExport> ExportByNameAsync<TEntity>(string name, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        return await ExportAsync(
            await catalog.FindAsync(runtime.Models.Of(typeof(TEntity)), name, cancellationToken),
            cancellationToken);
    }

    public async Task<IReadOnlyList<SegmentExport>> ExportAllAsync(CancellationToken cancellationToken)
    {
        var run = await RunAsync(_ => true, cancellationToken);
        return run.Failures.Count == 0 ? run.Exports : throw new AggregateException(
            $"These segments could not be exported: {string.Join(", ", run.Failures.Select(failure => failure.Segment.Name))}.",
            run.Failures.Select(failure => failure.Error));
    }

    /// <summary>Exports one segment, after any that it reads and that have never been exported.</summary>
    public async Task<SegmentExport> ExportAsync(SegmentDefinition segment, CancellationToken cancellationToken)
    {
        var run = await RunAsync(stored => stored.Definition.Id == segment.Id, cancellationToken);
        if (run.Failures.Count > 0)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(run.Failures[0].Error);
        }

        return run.Exports[^1];
    }

    /// <summary>
    /// Exports the segments that are wanted. That is asked again under each one's lock, so of several instances only one
    /// exports it.
    /// </summary>
    public async Task<ExportRun> RunAsync(Func<StoredSegment, bool> wanted, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var run = new ExportRun(await catalog.ListAsync(cancellationToken), wanted, query, ExportOneAsync, RecordFailureAsync);
        await run.RunAsync(cancellationToken);
        return run;
    }

    private async Task<SegmentExport?> ExportOneAsync(
        SegmentDefinition segment,
        Func<StoredSegment, bool> wanted,
        CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = (int)Math.Ceiling(runtime.Options.Segments.ExportTimeout.TotalSeconds);
        return await session.AtomicallyAsync(
            async () =>
            {
                // Read and built under the lock, so that a later export always has the later clock and definition.
                var stored = await catalog.LockAsync(session, segment, cancellationToken);
                if (!wanted(stored))
                {
                    return null;
                }

                var (now, version) = (runtime.Now, stored.Version + 1);
                var export = await query.WithKeysAsync(
                    stored.Definition,
                    keys => MembershipDiff.ApplyAsync(session, stored.Definition, keys, version, now, cancellationToken));
                await session.ExecuteAsync(
                    $"""
                    UPDATE {session.Tables.Segments}
                    SET version = {version}, exported_at = {now}, redefined = FALSE, failed_at = NULL, failures = 0, error = NULL
                    WHERE id = {segment.Id}
                    """,
                    cancellationToken);
                return export;
            },
            cancellationToken);
    }

    private async Task RecordFailureAsync(SegmentDefinition segment, Exception error, CancellationToken cancellationToken)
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

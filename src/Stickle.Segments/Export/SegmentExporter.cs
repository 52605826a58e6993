using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Live;
using Stickle.Segments.Membership;

namespace Stickle.Segments.Export;

internal sealed class SegmentExporter(
    StickleRuntime runtime,
    SegmentCatalog catalog,
    SegmentClasses classes,
    SingleExport single,
    SegmentFailures failures) : ISegmentExporter
{
    public Task<SegmentExport> ExportAsync<TSegment>(CancellationToken cancellationToken)
        where TSegment : ISegment => ExportAsync(classes.Of(typeof(TSegment)), notifyAll: false, cancellationToken);

    public async Task<SegmentExport> ExportByNameAsync<TEntity>(string name, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var segment = await catalog.FindAsync(runtime.Models.Of(typeof(TEntity)), name, cancellationToken);
        return await ExportAsync(segment, notifyAll: false, cancellationToken);
    }

    public async Task<IReadOnlyList<SegmentExport>> ExportAllAsync(CancellationToken cancellationToken)
    {
        var run = await RunAsync(ExportRequest.All, cancellationToken);
        var names = string.Join(", ", run.Failures.Select(failure => failure.Segment.Name));
        return run.Failures.Count == 0 ? run.Exports : throw new AggregateException(
            $"These segments could not be exported: {names}.", run.Failures.Select(failure => failure.Error));
    }

    public async Task<SegmentExport> ExportAsync(SegmentDefinition segment, bool notifyAll, CancellationToken cancellationToken)
    {
        var run = await RunAsync(new(stored => stored.Row.Id == segment.Id) { NotifyAll = notifyAll }, cancellationToken);
        run.ThrowIfFailed(segment);
        return run.Exports.Find(export => export.Model == segment.Model.Name && export.Name == segment.Name)
            ?? throw new InvalidOperationException($"The segment {segment.Name} no longer exists.");
    }

    public async Task<ExportRun> RunAsync(ExportRequest request, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var backlog = request.IsScheduled ? null : await TouchBacklog.ClaimAsync(runtime, request.IsAll, cancellationToken);
        var run = new ExportRun(request with { Claim = backlog?.Claim }, catalog, single, failures);
        await run.RunAsync(cancellationToken);
        if (backlog is not null && request.IsAll && run.Failures.Count == 0)
        {
            await backlog.RemoveAsync(catalog, cancellationToken);
        }

        return run;
    }
}

using System.Runtime.ExceptionServices;
using Stickle.Segments.Definitions;
using Stickle.Segments.Membership;

namespace Stickle.Segments.Export;

/// <summary>One walk over the segments, each after those that it reads. A failure stops only those that depend on it.</summary>
internal sealed class ExportRun(ExportRequest request, SegmentCatalog catalog, SingleExport single, SegmentFailures failures)
{
    private readonly HashSet<long> _visited = [];
    private readonly HashSet<long> _elsewhere = [];
    private readonly List<SegmentDefinition> _path = [];
    private IReadOnlyList<StoredSegment> _segments = [];

    public List<SegmentExport> Exports { get; } = [];

    public List<(SegmentDefinition Segment, Exception Error)> Failures { get; } = [];

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        // Again for as long as exports leave readers of theirs stale.
        for (var exports = -1; exports < Exports.Count;)
        {
            exports = Exports.Count;
            _segments = await catalog.ListAsync(cancellationToken);
            foreach (var stored in _segments)
            {
                if (request.Wanted(stored) || (stored.Row.Stale && stored.Row.Reads.Any(_visited.Contains)))
                {
                    await VisitAsync(stored.Definition, cancellationToken);
                }
            }
        }
    }

    public void ThrowIfFailed(SegmentDefinition segment)
    {
        if (Failures.Find(failure => failure.Segment.Id == segment.Id).Error is { } error)
        {
            ExceptionDispatchInfo.Throw(error);
        }
    }

    private async Task VisitAsync(SegmentDefinition segment, CancellationToken cancellationToken)
    {
        if (_path.FindIndex(other => other.Id == segment.Id) is >= 0 and var start)
        {
            var circle = string.Join(" → ", _path[start..].Append(segment).Select(step => step.Name));
            throw new InvalidOperationException($"These segments depend on each other in a circle: {circle}.");
        }

        if (!_visited.Add(segment.Id))
        {
            return;
        }

        _path.Add(segment);
        try
        {
            var reads = (await single.PlanAsync(segment, cancellationToken)).Reads;
            foreach (var dependency in _segments.Where(stored => reads.Contains(stored.Row.Id)))
            {
                await VisitAsync(dependency.Definition, cancellationToken);
            }

            if (Failures.Find(failure => reads.Contains(failure.Segment.Id)) is ({ } failed, var cause))
            {
                throw new InvalidOperationException(
                    $"{segment.Name} reads {failed.Name}, which could not be exported. {cause.Message}", cause);
            }

            var outcome = reads.Any(_elsewhere.Contains)
                ? ExportOutcome.Elsewhere
                : await single.ExportAsync(segment, request, isDependency: _path.Count > 1, cancellationToken);
            if (outcome.Export is { } export)
            {
                Exports.Add(export);
            }
            else if (outcome == ExportOutcome.Elsewhere)
            {
                _elsewhere.Add(segment.Id);
            }
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            Failures.Add((segment, error));
            await failures.RecordAsync(segment, error, cancellationToken);
        }
        finally
        {
            _path.RemoveAt(_path.Count - 1);
        }
    }
}

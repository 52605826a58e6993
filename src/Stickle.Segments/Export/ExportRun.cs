using Stickle.Segments.Definitions;

namespace Stickle.Segments.Export;

/// <summary>
/// One pass over the segments, each after those that it reads. A failure stops only the segments that depend on it.
/// </summary>
internal sealed class ExportRun(
    IReadOnlyList<StoredSegment> segments,
    Func<StoredSegment, bool> wanted,
    SegmentQuery query,
    Func<SegmentDefinition, Func<StoredSegment, bool>, CancellationToken, Task<SegmentExport?>> export,
    Func<SegmentDefinition, Exception, CancellationToken, Task> recordFailure)
{
    private readonly HashSet<long> _visited = [];
    private readonly List<SegmentDefinition> _path = [];

    public List<SegmentExport> Exports { get; } = [];

    public List<(SegmentDefinition Segment, Exception Error)> Failures { get; } = [];

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        foreach (var stored in segments.Where(wanted))
        {
            await VisitAsync(stored.Definition, cancellationToken);
        }
    }

    private bool IsNeeded(StoredSegment stored) => stored.ExportedAt is null || wanted(stored);

    private async Task VisitAsync(SegmentDefinition segment, CancellationToken cancellationToken)
    {
        if (_path.FindIndex(other => other.Id == segment.Id) is >= 0 and var start)
        {
            throw new InvalidOperationException(
                $"These segments depend on each other in a circle: "
                    + $"{string.Join(" → ", _path[start..].Append(segment).Select(step => step.Name))}.");
        }

        if (!_visited.Add(segment.Id))
        {
            return;
        }

        _path.Add(segment);
        try
        {
            var reads = await query.DependenciesAsync(segment);
            foreach (var dependency in segments.Where(stored => reads.Contains(stored.Definition.Id) && IsNeeded(stored)))
            {
                await VisitAsync(dependency.Definition, cancellationToken);
            }

            if (Failures.Find(failure => reads.Contains(failure.Segment.Id)) is ({ } failed, var cause))
            {
                throw new InvalidOperationException(
                    $"{segment.Name} reads {failed.Name}, which could not be exported. {cause.Message}",
                    cause);
            }

            if (await export(segment, IsNeeded, cancellationToken) is { } result)
            {
                Exports.Add(result);
            }
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            Failures.Add((segment, error));
            await recordFailure(segment, error, cancellationToken);
        }
        finally
        {
            _path.RemoveAt(_path.Count - 1);
        }
    }
}

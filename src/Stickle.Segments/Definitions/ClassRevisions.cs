using System.Collections.Concurrent;

namespace Stickle.Segments.Definitions;

/// <summary>How this process's segment class stands to the definition behind the stored members.</summary>
internal enum Standing
{
    Same,

    /// <summary>This process brings a new definition.</summary>
    Changed,

    /// <summary>It was the same, until another process brought a new one, as in a rolling deploy.</summary>
    Superseded,
}

/// <summary>
/// Compares each class with each stored revision once. While a process runs, what its <c>Build</c> reads from the clock
/// or from services may change freely, and that is no new definition.
/// </summary>
internal sealed class ClassRevisions(SegmentQuery query)
{
    private readonly ConcurrentDictionary<long, (long Revision, Standing Standing)> _known = new();

    /// <summary>What <see cref="StandingAsync"/> last found, for a revision that it has seen.</summary>
    public Standing? Known(StoredSegment segment) =>
        segment.Definition is not ClassSegment || segment.Row.AwaitsExport ? Standing.Same
        : _known.TryGetValue(segment.Row.Id, out var known) && known.Revision == segment.Row.Revision ? known.Standing
        : null;

    public async Task<Standing> StandingAsync(StoredSegment segment, CancellationToken cancellationToken)
    {
        if (Known(segment) is { } standing)
        {
            return standing;
        }

        var (row, plan) = (segment.Row, await query.PlanAsync(segment.Definition, cancellationToken));
        standing = plan.Fingerprint.Matches(row.Fingerprint) ? Standing.Same
            : _known.TryGetValue(row.Id, out var before) && before.Standing != Standing.Changed ? Standing.Superseded
            : Standing.Changed;
        _known[row.Id] = (row.Revision, standing);
        return standing;
    }

    /// <summary>This process has exported the revision.</summary>
    public void Exported(long segment, long revision) => _known[segment] = (revision, Standing.Same);
}

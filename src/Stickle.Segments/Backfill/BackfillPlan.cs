using Stickle.Segments.Definitions;
using Stickle.Time;

namespace Stickle.Segments.Backfill;

/// <summary>Settles what to backfill and what to refuse, before anything is written.</summary>
internal sealed class BackfillPlan(
    IReadOnlyList<StoredSegment> segments, PastQuery past, DayCalendar calendar, int fromDay, int today)
{
    private readonly HashSet<long> _begun = [];

    /// <summary>Whether a segment that another reads is to be rebuilt whatever history it has.</summary>
    public bool RebuildsAll { get; init; }

    /// <summary>Each comes after those that it reads.</summary>
    public List<(SegmentDefinition Segment, string? Refusal)> Steps { get; } = [];

    /// <summary>Returns why the segment cannot be backfilled, if it cannot.</summary>
    public async Task<string?> AddAsync(SegmentDefinition segment, CancellationToken cancellationToken)
    {
        if (!_begun.Add(segment.Id))
        {
            return Steps.Find(step => step.Segment.Id == segment.Id) is (not null, var known)
                ? known
                : $"{segment.Name} depends on itself.";
        }

        var refusal = await ObstacleAsync(segment, cancellationToken) is { } obstacle
            ? $"{segment.Name} cannot be backfilled, because {obstacle}"
            : null;
        Steps.Add((segment, refusal));
        return refusal;
    }

    private async Task<string?> ObstacleAsync(SegmentDefinition segment, CancellationToken cancellationToken)
    {
        if (segment is StaticSegment)
        {
            return "it is a static list, whose history is already whole.";
        }

        var (reads, obstacle) = await past.InspectAsync(segment, today, cancellationToken);
        foreach (var (other, row) in segments.Where(stored => obstacle is null && reads.Contains(stored.Row.Id)))
        {
            // A history that began today is not worth keeping. An older one is only replaced when that is asked for.
            var first = row.HistoryFrom is { } at ? calendar.DayOf(at) : today;
            var isCovered = other is StaticSegment || (row.HistoryFrom is not null && first <= fromDay);
            if (RebuildsAll || (!isCovered && first >= today))
            {
                obstacle = await AddAsync(other, cancellationToken) is { } refusal && !isCovered
                    ? $"it reads {other.Name}. {refusal}"
                    : null;
            }
            else if (!isCovered)
            {
                obstacle = $"it reads {other.Name}, whose history starts on {IsoText.Format(DayCalendar.DateOf(first))}. "
                    + "Backfill that first, or start no earlier.";
            }
        }

        return obstacle;
    }
}

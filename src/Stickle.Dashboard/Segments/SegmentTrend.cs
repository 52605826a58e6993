using Stickle.Dashboard.Pages;

namespace Stickle.Dashboard.Segments;

/// <summary>What pages show of a segment.</summary>
internal sealed class SegmentCard(SegmentSummary segment)
{
    public string Model => segment.Model;

    public string Name => segment.Name;

    public string Title => segment.Title;

    public string? Description => segment.Description;

    public SegmentKind Kind => segment.Kind;

    public long Size => segment.Size;

    public DateTimeOffset? ExportedAt => segment.ExportedAt;

    public string? Error => segment.Error;

    public bool IsArchived => segment.IsArchived;

    public bool IsLive => segment.Row.IsLive && !segment.IsArchived;
}

internal sealed record SegmentDay(DateOnly Date, long Size, long Entries, long Exits);

/// <summary>
/// The days of a period that a segment's history covers. A change is measured from the evening before, or from the end of the
/// history's first day, so that a first export is not taken for growth.
/// </summary>
internal sealed record SegmentHistory(List<SegmentDay> Days, long StartSize)
{
    public static async Task<SegmentHistory> ReadAsync(
        ISegmentReader reader, SegmentSummary segment, Period period, CancellationToken cancellationToken)
    {
        var days = await reader.StatisticsAsync(segment, period.First.AddDays(-1), period.Last, [], cancellationToken);
        var shown = days.Where(day => day.Date >= period.First);
        return new(
            [.. shown.Select(day => new SegmentDay(day.Date, day.Size, day.Entries, day.Exits))],
            days is [var first, ..] ? first.Size : 0);
    }
}

internal sealed record SegmentTrend(SegmentCard Segment, long[] Sizes, long StartSize)
{
    private const int MaxPoints = 120;

    public static async Task<List<SegmentTrend>> ReadAsync(
        ISegmentReader reader, IEnumerable<SegmentSummary> segments, Period period, CancellationToken cancellationToken)
    {
        var trends = new List<SegmentTrend>();
        foreach (var segment in segments)
        {
            var (days, start) = await SegmentHistory.ReadAsync(reader, segment, period, cancellationToken);
            trends.Add(new(new(segment), [.. days.Chunk((days.Count / MaxPoints) + 1).Select(some => some[^1].Size)], start));
        }

        return trends;
    }
}

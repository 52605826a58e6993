using Stickle;

namespace Demo.Segments;

internal static class SegmentTable
{
    /// <summary>Those of users first, and then by title.</summary>
    public static IEnumerable<SegmentSummary> InOrder(IEnumerable<SegmentSummary> segments) =>
        segments.Where(segment => !segment.IsArchived)
            .OrderBy(segment => segment.Model != "user").ThenBy(segment => segment.Title);

    public static string UnitOf(SegmentSummary segment) => segment.Model == "user" ? "users" : "companies";

    public static string Format(IReadOnlyList<SegmentSummary> segments)
    {
        var width = segments.Max(segment => segment.Title.Length);
        var rows = InOrder(segments)
            .Select(segment => Row(segment.Title, $"{segment.Size,3} {UnitOf(segment)}", segment.Description));
        return Row("Segment", "Members", "Who") + string.Concat(rows);

        string Row(string name, string size, string? who) => $"{name.PadRight(width)}  {size,-13}  {who}{Environment.NewLine}";
    }
}

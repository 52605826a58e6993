using Stickle;

namespace Demo.Segments;

internal static class SegmentTable
{
    public static string Format(IReadOnlyList<SegmentExport> exports)
    {
        var width = SegmentInfo.All.Max(segment => segment.Name.Length);
        var rows = from segment in SegmentInfo.All
                   join export in exports on segment.Id equals export.Name
                   select Row(segment.Name, $"{export.Members,3} {segment.Unit}", segment.Description);
        return Row("Segment", "Members", "Who") + string.Concat(rows);

        string Row(string name, string size, string who) => $"{name.PadRight(width)}  {size,-13}  {who}{Environment.NewLine}";
    }
}

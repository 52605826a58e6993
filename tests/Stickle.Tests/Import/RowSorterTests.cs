using Stickle.Import;
using Stickle.Time;

namespace Stickle.Tests.Import;

public sealed class RowSorterTests
{
    [Theory]
    [InlineData("long", 2_000)]
    [InlineData("guid", 2_000)]
    [InlineData("text", 2_000)]
    [InlineData("text", 10_000_000)]
    public void Rows_come_back_whole_by_subject_and_time_however_often_the_buffer_spills(string keys, int bufferBytes)
    {
        var random = new Random(7);
        object Key(int n) => keys switch
        {
            "long" => (n - 20) * 1000L,
            "guid" => new Guid(n * 77_777, 0, 0, new byte[8]),
            _ => $"a long common prefix é{n}",
        };
        var rows = Enumerable.Range(1, 3000).Select(line => new ImportRow(
            Key(random.Next(40)),
            new Instant(random.Next(-5, 5)),
            (UInt128)line << 70,
            line,
            line % 2 == 0 ? "buy" : null,
            line % 3 == 0 ? line / -8m : null,
            line % 1000 == 0 ? new string('é', 70_000) : null,
            [null, $"a{line}"],
            line % 5 == 0 ? "g" : null)).ToList();
        using var sorter = new RowSorter(bufferBytes);

        rows.ForEach(sorter.Add);

        var byKey = Comparer<object>.Create((a, b) =>
            a is string s ? string.CompareOrdinal(s, (string)b) : ((IComparable)a).CompareTo(b));
        var expected = rows.OrderBy(row => row.Subject, byKey).ThenBy(row => row.At);
        Assert.Equal(expected.Select(Whole), sorter.ReadSorted().Select(Whole));
    }

    private static (ImportRow, string) Whole(ImportRow row) => (row with { Attributes = [] }, string.Join('|', row.Attributes));
}

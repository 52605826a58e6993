namespace Stickle;

/// <summary>A segment, or a whole model, on one day.</summary>
public sealed class DayStatistics
{
    internal DayStatistics(int day, long size, long entries, long exits) =>
        (Day, Size, Entries, Exits) = (day, size, entries, exits);

    /// <summary>The day, in the database's zone.</summary>
    public DateOnly Date => Time.DayCalendar.DateOf(Day);

    /// <summary>How many were in it at the end of the day.</summary>
    public long Size { get; }

    /// <summary>How many entries the day had. One who came, left and came again counts twice.</summary>
    public long Entries { get; }

    /// <summary>How many exits the day had.</summary>
    public long Exits { get; }

    /// <summary>By name, each attribute that was a number for some member at the end of the day.</summary>
    public IReadOnlyDictionary<string, AttributeStatistics> Attributes => Found;

    internal int Day { get; }

    internal SortedDictionary<string, AttributeStatistics> Found { get; } = new(StringComparer.Ordinal);
}

/// <summary>One attribute across the members for whom it is a number.</summary>
public sealed record AttributeStatistics
{
    internal AttributeStatistics(long count, decimal? sum, decimal min, decimal max) =>
        (Count, Sum, Min, Max) = (count, sum, min, max);

    /// <summary>How many members have a number.</summary>
    public long Count { get; }

    /// <summary>The sum. Null only if it is too large for a <see cref="decimal"/>.</summary>
    public decimal? Sum { get; }

    /// <summary>The mean, unless the sum is too large.</summary>
    public decimal? Avg => Sum / Count;

    /// <summary>The lowest value.</summary>
    public decimal Min { get; }

    /// <summary>The highest value.</summary>
    public decimal Max { get; }

    /// <summary>Null if there are no numbers.</summary>
    internal static AttributeStatistics? Of(IEnumerable<decimal?> values)
    {
        var (count, sum, min, max) = (0L, (decimal?)0, decimal.MaxValue, decimal.MinValue);
        foreach (var value in values)
        {
            if (value is { } number)
            {
                var overflows = number > 0 ? sum > decimal.MaxValue - number : sum < decimal.MinValue - number;
                sum = overflows ? null : sum + number;
                (count, min, max) = (count + 1, Math.Min(min, number), Math.Max(max, number));
            }
        }

        return count == 0 ? null : new(count, sum, min, max);
    }
}

namespace Stickle.Filters;

/// <summary>Events, requests or sessions, waiting for an aggregate.</summary>
public partial class ActivityTarget
{
    internal ActivityTarget(Source source) => Source = source;

    private protected Source Source { get; }

    /// <summary>The occurrences; for <c>EventValue</c>, those that carry a value. Zero with no activity.</summary>
    public AggregateStep Count() => new(Source, Aggregate.Count);

    /// <summary>The occurrences; for <c>EventValue</c>, the total of their values. Zero with no activity.</summary>
    public AggregateStep Sum() => new(Source, Aggregate.Sum);

    /// <summary>
    /// The mean count of the days with any; for <c>EventValue</c>, the mean value. No activity matches nothing.
    /// </summary>
    public AggregateStep Avg() => new(Source, Aggregate.Avg);

    /// <summary>
    /// The lowest count of a day with any; for <c>EventValue</c>, the lowest value. No activity matches nothing.
    /// </summary>
    public AggregateStep Min() => new(Source, Aggregate.Min);

    /// <summary>The highest count of a day; for <c>EventValue</c>, the highest value. No activity matches nothing.</summary>
    public AggregateStep Max() => new(Source, Aggregate.Max);

    /// <summary>The number of days with any. Zero with no activity.</summary>
    public AggregateStep ActiveDays() => new(Source, Aggregate.ActiveDays);
}

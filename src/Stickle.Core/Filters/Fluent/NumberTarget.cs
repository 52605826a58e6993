namespace Stickle.Filters;

/// <summary>
/// An attribute read as a number. A test applies to its current value; an aggregate, to the numbers recorded in a window.
/// </summary>
public sealed class NumberTarget : NumberTests<Filter>
{
    private readonly Source _source;

    internal NumberTarget(string name) => _source = new(SourceKind.Number, name);

    /// <summary>Missing or null.</summary>
    public Filter IsNull() => Current(new StateTest(State.Null));

    /// <summary>Has a value, of any type.</summary>
    public Filter IsNotNull() => Current(new StateTest(State.NotNull));

    /// <summary>How many numbers were recorded. Zero with none.</summary>
    public AggregateStep Count() => new(_source, Aggregate.Count);

    /// <summary>The total of the recorded numbers. Zero with none.</summary>
    public AggregateStep Sum() => new(_source, Aggregate.Sum);

    /// <summary>The mean of the recorded numbers. None matches nothing.</summary>
    public AggregateStep Avg() => new(_source, Aggregate.Avg);

    /// <summary>The lowest recorded number. None matches nothing.</summary>
    public AggregateStep Min() => new(_source, Aggregate.Min);

    /// <summary>The highest recorded number. None matches nothing.</summary>
    public AggregateStep Max() => new(_source, Aggregate.Max);

    /// <summary>The days on which a number was recorded. Zero with none.</summary>
    public AggregateStep ActiveDays() => new(_source, Aggregate.ActiveDays);

    /// <summary>The value at the end of the current range is higher than at the end of the other.</summary>
    public DeltaStep Increased() => new(_source, null, Delta.Increased);

    /// <summary>The value at the end of the current range is lower than at the end of the other.</summary>
    public DeltaStep Decreased() => new(_source, null, Delta.Decreased);

    /// <summary>The values at the ends of the two ranges differ.</summary>
    public DeltaStep Changed() => new(_source, null, Delta.Changed);

    private protected override Filter With(NumberTest test) => Current(test);

    private Filter Current(ValueTest test) => new(new AttributeNode(_source.Name, AttributeType.Number, test));
}

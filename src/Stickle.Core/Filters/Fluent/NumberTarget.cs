namespace Stickle.Filters;

/// <summary>
/// An attribute read as a number. A test applies to its current value; an aggregate, to the numbers recorded in a window.
/// </summary>
public sealed class NumberTarget : NumberValueTests
{
    private readonly Source _source;

    internal NumberTarget(string name)
        : base(test => new AttributeNode(name, AttributeType.Number, test)) => _source = new(SourceKind.Number, name);

    /// <inheritdoc cref="TextTarget.AsOf"/>
    public NumberValueTests AsOf(StickleTime time) => new(AttributeAsOfNode.Of(_source.Name, AttributeType.Number, time));

    /// <inheritdoc cref="TextTarget.HeldFor"/>
    public NumberValueTests HeldFor(TimeSpan span) => new(AttributeHeldNode.Of(_source.Name, AttributeType.Number, span));

    /// <inheritdoc cref="TextTarget.ChangedFrom"/>
    public ChangeStep<decimal?> ChangedFrom(decimal? value) => new(_source.Name, AttributeType.Number, value);

    /// <inheritdoc cref="TextTarget.ChangedTo"/>
    public WindowStep ChangedTo(decimal? value) => AttributeChangeNode.Step(_source.Name, AttributeType.Number, null, new(value));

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
}

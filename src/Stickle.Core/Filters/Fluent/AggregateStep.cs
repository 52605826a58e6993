namespace Stickle.Filters;

/// <summary>An aggregate, waiting for a window and a test in either order, or for a delta.</summary>
public sealed class AggregateStep : NumberTests<WindowStep>
{
    private readonly Source _source;
    private readonly Aggregate _aggregate;

    internal AggregateStep(Source source, Aggregate aggregate) => (_source, _aggregate) = (source, aggregate);

    /// <inheritdoc cref="WindowStep.BetweenDates"/>
    public TestStep BetweenDates(StickleTime startDate, StickleTime endDate) => During(new(startDate, endDate));

    /// <inheritdoc cref="WindowStep.InLast"/>
    public TestStep InLast(TimeSpan span) => During(Window.Last(span));

    /// <summary>Higher in the current range than in the one it is compared to.</summary>
    public DeltaStep Increased() => new(_source, _aggregate, Delta.Increased);

    /// <summary>Lower in the current range than in the one it is compared to.</summary>
    public DeltaStep Decreased() => new(_source, _aggregate, Delta.Decreased);

    /// <summary>Different in the two ranges.</summary>
    public DeltaStep Changed() => new(_source, _aggregate, Delta.Changed);

    private protected override WindowStep With(NumberTest test) =>
        new(window => new AggregateNode(_source, _aggregate, window, test));

    private TestStep During(Window window) => new(test => new AggregateNode(_source, _aggregate, window, test));
}

/// <summary>An aggregate with a test, waiting for its window.</summary>
public sealed class WindowStep
{
    private readonly Func<Window, FilterNode> _complete;

    internal WindowStep(Func<Window, FilterNode> complete) => _complete = complete;

    /// <summary>From the start up to the end. An end that is a date, or <c>"now"</c>, is included; an instant is not.</summary>
    public Filter BetweenDates(StickleTime startDate, StickleTime endDate) => new(_complete(new(startDate, endDate)));

    /// <summary>From this long ago up to and including the moment at which the filter is applied.</summary>
    public Filter InLast(TimeSpan span) => new(_complete(Window.Last(span)));
}

/// <summary>An aggregate with a window, waiting for its test.</summary>
public sealed class TestStep : NumberTests<Filter>
{
    private readonly Func<NumberTest, FilterNode> _complete;

    internal TestStep(Func<NumberTest, FilterNode> complete) => _complete = complete;

    private protected override Filter With(NumberTest test) => new(_complete(test));
}

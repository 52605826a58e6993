namespace Stickle.Filters;

/// <summary>A delta, waiting for its two ranges. A test, before or after them, applies to the size of the difference.</summary>
public sealed class DeltaStep : NumberTests<RangesStep>
{
    private readonly Source _source;
    private readonly Aggregate? _aggregate;
    private readonly Delta _delta;

    internal DeltaStep(Source source, Aggregate? aggregate, Delta delta) =>
        (_source, _aggregate, _delta) = (source, aggregate, delta);

    /// <inheritdoc cref="RangesStep.BetweenDateRanges"/>
    public DeltaFilter BetweenDateRanges(
        (StickleTime Start, StickleTime End) compareTo,
        (StickleTime Start, StickleTime End) current) =>
        new(
            new(_source, _aggregate, _delta, new(compareTo.Start, compareTo.End), new(current.Start, current.End), Test: null));

    /// <summary>
    /// The test is of the difference in percent of the size of the baseline. Any change from zero is above every percentage.
    /// </summary>
    public PercentStep ByPercent() => new(this);

    private protected override RangesStep With(NumberTest test) => new(this, test, percent: false);
}

/// <summary>A delta with a test, waiting for its two ranges.</summary>
public sealed class RangesStep
{
    private readonly DeltaStep _delta;
    private readonly NumberTest _test;
    private readonly bool _percent;

    internal RangesStep(DeltaStep delta, NumberTest test, bool percent) => (_delta, _test, _percent) = (delta, test, percent);

    /// <summary>The two windows to compare.</summary>
    /// <param name="compareTo">The baseline, usually the earlier one.</param>
    /// <param name="current">The window that is said to have increased, decreased or changed.</param>
    public Filter BetweenDateRanges(
        (StickleTime Start, StickleTime End) compareTo,
        (StickleTime Start, StickleTime End) current) => _delta.BetweenDateRanges(compareTo, current).With(_test, _percent);
}

/// <summary>A complete delta, which may still take a test of the size of the difference. That size is always positive.</summary>
public sealed class DeltaFilter : Filter
{
    internal DeltaFilter(DeltaNode node)
        : base(node)
    {
    }

    /// <summary>By exactly this much.</summary>
    public Filter EqualTo(decimal value) => With(new(NumberOperator.EqualTo, value));

    /// <summary>By any other amount.</summary>
    public Filter NotEqualTo(decimal value) => With(new(NumberOperator.NotEqualTo, value));

    /// <summary>By more than this.</summary>
    public Filter GreaterThan(decimal value) => With(new(NumberOperator.GreaterThan, value));

    /// <summary>By this much or more.</summary>
    public Filter GreaterThanOrEqualTo(decimal value) => With(new(NumberOperator.GreaterThanOrEqualTo, value));

    /// <summary>By less than this.</summary>
    public Filter LessThan(decimal value) => With(new(NumberOperator.LessThan, value));

    /// <summary>By this much or less.</summary>
    public Filter LessThanOrEqualTo(decimal value) => With(new(NumberOperator.LessThanOrEqualTo, value));

    /// <summary>By an amount from one value to the other, both included.</summary>
    public Filter Between(decimal min, decimal max) => With(NumberTest.Between(min, max));

    /// <inheritdoc cref="DeltaStep.ByPercent"/>
    public TestStep ByPercent() => new(test => With(test, percent: true).Node);

    internal Filter With(NumberTest test, bool percent = false) => new((DeltaNode)Node with { Test = test, Percent = percent });
}

namespace Stickle.Filters;

/// <summary>A delta in percent, waiting for its two ranges and its test in either order.</summary>
public sealed class PercentStep : NumberTests<RangesStep>
{
    private readonly DeltaStep _delta;

    internal PercentStep(DeltaStep delta) => _delta = delta;

    /// <inheritdoc cref="RangesStep.BetweenDateRanges"/>
    public TestStep BetweenDateRanges(
        (StickleTime Start, StickleTime End) compareTo,
        (StickleTime Start, StickleTime End) current) => _delta.BetweenDateRanges(compareTo, current).ByPercent();

    private protected override RangesStep With(NumberTest test) => new(_delta, test, percent: true);
}

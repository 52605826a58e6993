namespace Stickle.Filters;

/// <summary>The comparisons that a number takes.</summary>
/// <typeparam name="TNext">A <see cref="Filter"/>, or the step that still needs its window.</typeparam>
public abstract class NumberTests<TNext>
{
    private protected NumberTests()
    {
    }

    /// <summary>Exactly this value.</summary>
    public TNext EqualTo(decimal value) => With(new(NumberOperator.EqualTo, value));

    /// <summary>Any other value. On an attribute's current value, it also matches one that is missing.</summary>
    public TNext NotEqualTo(decimal value) => With(new(NumberOperator.NotEqualTo, value));

    /// <summary>Above this value.</summary>
    public TNext GreaterThan(decimal value) => With(new(NumberOperator.GreaterThan, value));

    /// <summary>This value or above.</summary>
    public TNext GreaterThanOrEqualTo(decimal value) => With(new(NumberOperator.GreaterThanOrEqualTo, value));

    /// <summary>Below this value.</summary>
    public TNext LessThan(decimal value) => With(new(NumberOperator.LessThan, value));

    /// <summary>This value or below.</summary>
    public TNext LessThanOrEqualTo(decimal value) => With(new(NumberOperator.LessThanOrEqualTo, value));

    /// <summary>From one value to the other, both included.</summary>
    public TNext Between(decimal min, decimal max) => With(NumberTest.Between(min, max));

    private protected abstract TNext With(NumberTest test);
}

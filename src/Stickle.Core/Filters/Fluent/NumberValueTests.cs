namespace Stickle.Filters;

/// <summary>A value read as a number, waiting for a test.</summary>
public class NumberValueTests : NumberTests<Filter>
{
    private readonly Func<ValueTest, FilterNode> _complete;

    internal NumberValueTests(Func<ValueTest, FilterNode> complete) => _complete = complete;

    /// <summary>One of these numbers.</summary>
    public Filter In(params IEnumerable<decimal> numbers) => new(_complete(NumberListTest.Of(numbers, isIn: true)));

    /// <summary>Any other number than these, or no value.</summary>
    public Filter NotIn(params IEnumerable<decimal> numbers) => new(_complete(NumberListTest.Of(numbers, isIn: false)));

    /// <summary>Missing or null.</summary>
    public Filter IsNull() => new(_complete(new StateTest(State.Null)));

    /// <summary>Has a value, of any type.</summary>
    public Filter IsNotNull() => new(_complete(new StateTest(State.NotNull)));

    private protected override Filter With(NumberTest test) => new(_complete(test));
}

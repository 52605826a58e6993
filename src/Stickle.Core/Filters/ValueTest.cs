namespace Stickle.Filters;

/// <summary>What a value is compared with. The members of the enums below are, in camel case, the words of filter JSON.</summary>
internal abstract record ValueTest;

internal sealed record NumberTest(NumberOperator Operator, decimal Value, decimal Upper = 0) : ValueTest
{
    public static NumberTest Between(decimal min, decimal max) =>
        min <= max
            ? new(NumberOperator.Between, min, max)
            : throw new StickleInputException(
                FormattableString.Invariant($"Between needs its lower value first, but {min} is above {max}."));

    public bool Accepts(decimal number) => Operator switch
    {
        NumberOperator.EqualTo => number == Value,
        NumberOperator.NotEqualTo => number != Value,
        NumberOperator.GreaterThan => number > Value,
        NumberOperator.GreaterThanOrEqualTo => number >= Value,
        NumberOperator.LessThan => number < Value,
        NumberOperator.LessThanOrEqualTo => number <= Value,
        NumberOperator.Between => number >= Value && number <= Upper,
        _ => throw new System.Diagnostics.UnreachableException(),
    };
}

internal sealed record TextTest(TextOperator Operator, string Value) : ValueTest;

internal sealed record TimeTest(TimeOperator Operator, StickleTime Value, StickleTime Upper = default) : ValueTest;

internal sealed record StateTest(State State) : ValueTest;

internal enum NumberOperator
{
    EqualTo,
    NotEqualTo,
    GreaterThan,
    GreaterThanOrEqualTo,
    LessThan,
    LessThanOrEqualTo,
    Between,
}

internal enum TextOperator
{
    EqualTo,
    NotEqualTo,
    Contains,
    BeginsWith,
    EndsWith,
}

internal enum TimeOperator
{
    EqualTo,
    NotEqualTo,
    Before,
    After,
    WillOccurBefore,
    WillOccurAfter,
    Between,
}

internal enum State
{
    True,
    False,
    NotTrue,
    NotFalse,
    Null,
    NotNull,
}

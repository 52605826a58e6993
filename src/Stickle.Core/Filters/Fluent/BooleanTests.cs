namespace Stickle.Filters;

/// <summary>A value read as a boolean, waiting for a test.</summary>
public class BooleanTests
{
    private readonly Func<ValueTest, FilterNode> _complete;

    internal BooleanTests(Func<ValueTest, FilterNode> complete) => _complete = complete;

    /// <summary>True.</summary>
    public Filter IsTrue() => Is(State.True);

    /// <summary>False.</summary>
    public Filter IsFalse() => Is(State.False);

    /// <summary>False, missing or null.</summary>
    public Filter IsNotTrue() => Is(State.NotTrue);

    /// <summary>True, missing or null.</summary>
    public Filter IsNotFalse() => Is(State.NotFalse);

    /// <summary>Missing or null.</summary>
    public Filter IsNull() => Is(State.Null);

    /// <summary>Has a value, of any type.</summary>
    public Filter IsNotNull() => Is(State.NotNull);

    private Filter Is(State state) => new(_complete(new StateTest(state)));
}

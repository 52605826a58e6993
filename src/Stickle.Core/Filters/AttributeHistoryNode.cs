using Stickle.Facts;

namespace Stickle.Filters;

/// <summary>A question about the values that an attribute has had in force.</summary>
internal abstract record AttributeHistoryNode(string Name, AttributeType Type) : FilterNode;

/// <summary>A test of the value in force at an instant, or at the end of a day.</summary>
internal sealed record AttributeAsOfNode(string Name, AttributeType Type, StickleTime Time, ValueTest Test)
    : AttributeHistoryNode(Name, Type)
{
    public static Func<ValueTest, FilterNode> Of(string name, AttributeType type, StickleTime time) =>
        test => new AttributeAsOfNode(name, type, time, test);
}

/// <summary>A test of every value in force from a relative time until now.</summary>
internal sealed record AttributeHeldNode(string Name, AttributeType Type, StickleTime Since, ValueTest Test)
    : AttributeHistoryNode(Name, Type)
{
    public static Func<ValueTest, FilterNode> Of(string name, AttributeType type, TimeSpan span)
    {
        var since = span >= TimeSpan.Zero
            ? Window.Last(span).Start
            : throw new StickleInputException($"HeldFor needs a length of time that is not negative, but got {span}.");
        return test => new AttributeHeldNode(name, type, since, test);
    }
}

/// <summary>A value gave way to another within a window. An end that is not given may be any other value.</summary>
internal sealed record AttributeChangeNode(string Name, AttributeType Type, ChangeEnd? From, ChangeEnd? To, Window During)
    : AttributeHistoryNode(Name, Type)
{
    public static WindowStep Step(string name, AttributeType type, ChangeEnd? from, ChangeEnd? to) =>
        new(window => new AttributeChangeNode(name, type, from, to, window));
}

/// <summary>What a change is from or to: text, a number, a boolean, or null for no value.</summary>
internal sealed record ChangeEnd(object? Value)
{
    public object? Value { get; } = Value is string text ? StoredText.Clean(text) : Value;

    public ValueTest Test => Value switch
    {
        string text => new TextTest(TextOperator.EqualTo, text),
        decimal number => new NumberTest(NumberOperator.EqualTo, number),
        bool boolean => new StateTest(boolean ? State.True : State.False),
        _ => new StateTest(State.Null),
    };
}

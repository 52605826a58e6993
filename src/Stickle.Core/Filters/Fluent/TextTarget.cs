namespace Stickle.Filters;

/// <summary>An attribute as text. A test applies to its current value.</summary>
public sealed class TextTarget : TextTests
{
    private readonly string _name;

    internal TextTarget(string name)
        : base(test => new AttributeNode(name, AttributeType.Text, test)) => _name = name;

    /// <summary>Tests the value that was in force at an instant, or at the end of a day.</summary>
    public TextTests AsOf(StickleTime time) => new(AttributeAsOfNode.Of(_name, AttributeType.Text, time));

    /// <summary>Tests every value that was in force from this long ago until now.</summary>
    public TextTests HeldFor(TimeSpan span) => new(AttributeHeldNode.Of(_name, AttributeType.Text, span));

    /// <summary>Went from this value to another. Null is no value.</summary>
    public ChangeStep<string?> ChangedFrom(string? value) => new(_name, AttributeType.Text, value);

    /// <summary>Came to this value from another, or from none. Null is no value.</summary>
    public WindowStep ChangedTo(string? value) => AttributeChangeNode.Step(_name, AttributeType.Text, null, new(value));

    /// <summary>Went from any value to another, which includes getting its first and losing it.</summary>
    public WindowStep Changed() => AttributeChangeNode.Step(_name, AttributeType.Text, null, null);
}

namespace Stickle.Filters;

/// <summary>An attribute read as a day or as an instant. A test applies to its current value.</summary>
public sealed class TimeTarget : TimeTests
{
    private readonly string _name;
    private readonly AttributeType _type;

    internal TimeTarget(string name, AttributeType type)
        : base(test => new AttributeNode(name, type, test)) => (_name, _type) = (name, type);

    /// <inheritdoc cref="TextTarget.AsOf"/>
    public TimeTests AsOf(StickleTime time) => new(AttributeAsOfNode.Of(_name, _type, time));

    /// <inheritdoc cref="TextTarget.HeldFor"/>
    public TimeTests HeldFor(TimeSpan span) => new(AttributeHeldNode.Of(_name, _type, span));
}

namespace Stickle.Filters;

/// <summary>An attribute read as a boolean. A test applies to its current value.</summary>
public sealed class BooleanTarget : BooleanTests
{
    private readonly string _name;

    internal BooleanTarget(string name)
        : base(test => new AttributeNode(name, AttributeType.Boolean, test)) => _name = name;

    /// <inheritdoc cref="TextTarget.AsOf"/>
    public BooleanTests AsOf(StickleTime time) => new(AttributeAsOfNode.Of(_name, AttributeType.Boolean, time));

    /// <inheritdoc cref="TextTarget.HeldFor"/>
    public BooleanTests HeldFor(TimeSpan span) => new(AttributeHeldNode.Of(_name, AttributeType.Boolean, span));

    /// <inheritdoc cref="TextTarget.ChangedFrom"/>
    public ChangeStep<bool?> ChangedFrom(bool? value) => new(_name, AttributeType.Boolean, value);

    /// <inheritdoc cref="TextTarget.ChangedTo"/>
    public WindowStep ChangedTo(bool? value) => AttributeChangeNode.Step(_name, AttributeType.Boolean, null, new(value));
}

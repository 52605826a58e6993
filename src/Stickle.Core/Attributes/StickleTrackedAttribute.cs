namespace Stickle;

/// <summary>
/// Makes a mapped property of an <see cref="IStickleEntity"/> an attribute. Each change to it is recorded by
/// <c>SaveChanges</c>, in the same transaction.
/// </summary>
/// <param name="name">The attribute's name; by default, the property's in snake case.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class StickleTrackedAttribute(string? name = null) : Attribute
{
    /// <summary>The attribute's name in filters and storage, if it is not the property's in snake case.</summary>
    public string? Name { get; } = name;

    /// <summary>What people see it called; by default, its name as words.</summary>
    public string? Label { get; set; }

    /// <summary>What it means.</summary>
    public string? Description { get; set; }

    /// <summary>How a number is shown.</summary>
    public StickleFormat Format { get; set; }
}

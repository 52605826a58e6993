namespace Stickle;

/// <summary>
/// Names an entity's model, which is otherwise its class name in snake case. Facts are stored under this name,
/// so a class that is renamed keeps them by stating the old one.
/// </summary>
/// <param name="name">Lower-case letters, digits and underscores.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StickleModelAttribute(string name) : Attribute
{
    /// <summary>The model's name in commands, routes and storage.</summary>
    public string Name { get; } = name;
}

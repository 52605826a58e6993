using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>What filters, sorts, columns and actions have in common.</summary>
/// <typeparam name="TSelf">The derived class, so that calls can be chained.</typeparam>
public abstract class Labelled<TSelf>
    where TSelf : Labelled<TSelf>
{
    private string? _label;
    private object? _metadata;

    private protected Labelled(string name) => Name = Property = name;

    internal string Name { get; private set; }

    /// <summary>The name before any alias.</summary>
    internal string Property { get; }

    /// <summary>Sets the name that addresses and the client use.</summary>
    public TSelf As(string alias)
    {
        Name = alias;
        return (TSelf)this;
    }

    /// <summary>Sets the text to show. By default, <c>fullName</c> is "Full name".</summary>
    public TSelf Label(string label)
    {
        _label = label;
        return (TSelf)this;
    }

    /// <summary>Gives the client an object of your own with it.</summary>
    public TSelf Metadata(object metadata)
    {
        _metadata = metadata;
        return (TSelf)this;
    }

    internal static void CheckNames(IEnumerable<TSelf> items, string kind)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        if (items.FirstOrDefault(item => item.Name.Length == 0 || !seen.Add(item.Name)) is { } bad)
        {
            throw new InvalidOperationException(bad.Name.Length == 0
                ? $"A {kind} on an expression has no name. Give it one with As."
                : $"More than one {kind} is named \"{bad.Name}\". Give one another name with As.");
        }
    }

    internal JsonObject Describe(JsonSerializerOptions json) => new()
    {
        ["name"] = Name,
        ["label"] = _label ?? Names.Label(Name),
        ["metadata"] = _metadata is null ? new JsonObject() : JsonSerializer.SerializeToNode(_metadata, json),
    };
}

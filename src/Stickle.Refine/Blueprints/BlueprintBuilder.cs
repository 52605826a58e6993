using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine;

/// <summary>Writes a blueprint in code. Where no conjunction is given between two parts, it is <c>and</c>.</summary>
public sealed class BlueprintBuilder
{
    private readonly JsonArray _items = [];
    private int _depth;

    /// <summary>Adds a criterion.</summary>
    /// <param name="conditionId">One of the filter's conditions.</param>
    /// <param name="clause">One of its clauses, such as those in <see cref="Clauses"/>; null if it has none.</param>
    /// <param name="inputs">An object such as <c>new { Value = "A" }</c>, whose members are written in snake case.</param>
    public BlueprintBuilder Criterion(string conditionId, string? clause, object? inputs = null)
    {
        var input = JsonSerializer.SerializeToNode(inputs ?? new(), RefineJson.Web) as JsonObject
            ?? throw new ArgumentException("The inputs must be an object, such as new { Value = 1 }.", nameof(inputs));
        input["clause"] = clause;
        JoinToLast();
        _items.Add(new Criterion(_items.Count, _depth, conditionId, JsonSerializer.SerializeToElement(input)).ToJson());
        return this;
    }

    /// <summary>Adds <c>and</c>.</summary>
    public BlueprintBuilder And() => Conjoin(isOr: false);

    /// <summary>Adds <c>or</c>.</summary>
    public BlueprintBuilder Or() => Conjoin(isOr: true);

    /// <summary>Adds criteria as if in brackets.</summary>
    public BlueprintBuilder Group(Action<BlueprintBuilder> group)
    {
        ArgumentNullException.ThrowIfNull(group);
        JoinToLast();
        _depth++;
        group(this);
        _depth--;
        return _items.Count % 2 == 1 ? this : throw new InvalidOperationException("A group must end with a criterion.");
    }

    /// <summary>The blueprint so far.</summary>
    /// <exception cref="RefineException">It ends with a conjunction.</exception>
    public Blueprint Build() => BlueprintReader.Read(JsonSerializer.SerializeToElement(_items));

    private void JoinToLast()
    {
        if (_items.Count % 2 == 1)
        {
            And();
        }
    }

    private BlueprintBuilder Conjoin(bool isOr)
    {
        _items.Add(_items.Count % 2 == 1
            ? new Conjunction(_depth, isOr).ToJson()
            : throw new InvalidOperationException("A conjunction must follow a criterion or a group."));
        return this;
    }
}

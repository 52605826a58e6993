using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine;

/// <summary>
/// What a user has composed: criteria with conjunctions between them. A conjunction of greater depth binds tighter, and at one
/// depth <c>and</c> binds tighter than <c>or</c>. It is well formed, but only a filter can tell whether it is valid.
/// </summary>
[JsonConverter(typeof(BlueprintConverter))]
public sealed class Blueprint : IEquatable<Blueprint>
{
    private readonly string _json;

    internal Blueprint(IReadOnlyList<Criterion> criteria, IReadOnlyList<Conjunction> conjunctions)
    {
        (Criteria, Conjunctions) = (criteria, conjunctions);
        var items = new JsonArray();
        foreach (var (position, criterion) in criteria.Index())
        {
            if (position > 0)
            {
                items.Add(conjunctions[position - 1].ToJson());
            }

            items.Add(criterion.ToJson());
        }

        _json = items.ToJsonString(RefineJson.Compact);
    }

    /// <summary>No criteria, which every row meets.</summary>
    public static Blueprint Empty { get; } = new([], []);

    internal IReadOnlyList<Criterion> Criteria { get; }

    /// <summary>Each stands after the criterion at the same position.</summary>
    internal IReadOnlyList<Conjunction> Conjunctions { get; }

    /// <summary>Reads a JSON array of criteria and conjunctions, or a JSON string that holds one.</summary>
    /// <exception cref="RefineException">It is not a blueprint.</exception>
    public static Blueprint Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return BlueprintReader.Read(RefineJson.Parse(json, "blueprint"));
    }

    /// <summary>
    /// The JSON array, which is the same however its keys were ordered or spaced. It is not escaped for HTML, as it is when the
    /// blueprint goes through <see cref="JsonSerializer"/>.
    /// </summary>
    public string ToJson() => _json;

    /// <summary>Whether the two have the same JSON.</summary>
    public bool Equals(Blueprint? other) => _json == other?._json;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Blueprint);

    /// <inheritdoc/>
    public override int GetHashCode() => _json.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc cref="ToJson"/>
    public override string ToString() => _json;

    /// <summary>Combines what stands for each criterion as the conjunctions say. There must be at least one.</summary>
    internal T Fold<T>(IReadOnlyList<T> leaves, Func<Conjunction, IReadOnlyList<T>, T> combine)
    {
        return Between(0, leaves.Count - 1);

        T Between(int first, int last)
        {
            if (first == last)
            {
                return leaves[first];
            }

            var inside = Enumerable.Range(first, last - first).ToList();
            var loosest = inside.Select(at => Conjunctions[at]).MinBy(word => (word.Depth, !word.IsOr))!;
            List<int> ends = [first - 1, .. inside.Where(at => Conjunctions[at] == loosest), last];
            return combine(loosest, [.. ends.Zip(ends.Skip(1), (before, end) => Between(before + 1, end))]);
        }
    }
}

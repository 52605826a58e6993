using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Tests.Recount;

namespace Stickle.Tests.Fuzz;

/// <summary>
/// Changes valid documents and leaves them JSON. Most changes keep a value's kind, or borrow from another document, so that
/// the result gets past the first checks.
/// </summary>
internal sealed class JsonMutator(IReadOnlyList<JsonNode> corpus)
{
    // Starts a string or a key that is written as it stands, since JsonNode would mend or refuse it.
    private const char Raw = '\uE000';

    private readonly (string Key, JsonNode Value)[] _members =
    [
        .. from owner in corpus.SelectMany(Within).OfType<JsonObject>()
           from member in owner
           where member.Value is not null
           select (member.Key, member.Value),
    ];

    public string Next(Random random) => Mutate(random, random.Pick(corpus));

    public string Mutate(Random random, JsonNode original)
    {
        var holder = new JsonArray(original.DeepClone());
        for (var changes = random.Pick(1, 1, 1, 2, 3); changes > 0; changes--)
        {
            var nodes = Within(holder).Skip(1).ToList();
            var leaves = nodes.FindAll(node => node is JsonValue);
            Change(random, random.Pick(leaves.Count == 0 || random.OneIn(3) ? nodes : leaves));
        }

        return Write(holder[0]);
    }

    private static IEnumerable<JsonNode> Within(JsonNode node) =>
        (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [])
        .OfType<JsonNode>().SelectMany(Within).Prepend(node);

    private static string Write(JsonNode? node) => node switch
    {
        JsonObject members => $"{{{string.Join(',', members.Select(member => $"{Quote(member.Key)}:{Write(member.Value)}"))}}}",
        JsonArray items => $"[{string.Join(',', items.Select(Write))}]",
        _ when node?.GetValueKind() == JsonValueKind.String => Quote(node.ToString()),
        _ => node?.ToJsonString() ?? "null",
    };

    private static string Quote(string text) => text is [Raw, .. var raw] ? raw : JsonSerializer.Serialize(text);

    private static string Alike(Random random, JsonNode value) => (value.GetValueKind(), value.ToString()) switch
    {
        (JsonValueKind.Number, _) => random.Pick(Edges.Numbers),
        (_, "now" or ['-' or (>= '0' and <= '9'), ..]) => $"\"{random.Pick(random.OneIn(4) ? Edges.Numbers : Edges.Times)}\"",
        _ when random.OneIn(3) && Write(value) is ['"', .. var text, '"'] => $"\"{text}{Edges.Text(random)}\"",
        _ => $"\"{Edges.Text(random)}\"",
    };

    private void Change(Random random, JsonNode node)
    {
        var (owner, other) = (node.Parent as JsonObject, random.Pick(_members));
        var (key, written) = (owner is null ? null : node.GetPropertyName(), Write(node));
        var times = Math.Min(random.Pick(2, 3, 11, 15, 31, 49, 70, 199, 1001), 1 + (100_000 / written.Length));
        switch (random.Next(16))
        {
            case < 6 when node is JsonValue:
                node.ReplaceWith(Raw + Alike(random, node));
                break;
            case < 9 when Array.FindAll(_members, member => member.Key == key) is [_, ..] namesakes:
                owner![key!] = random.Pick(namesakes).Value.DeepClone();
                break;
            case < 10 when (node as JsonObject ?? owner) is { } target:
                target[other.Key] = other.Value.DeepClone();
                break;
            case 10 when owner is not null:
                owner.Remove(key!);
                break;
            case 11 when owner is not null:
                owner[Raw + (random.OneIn(2) ? Quote(key!) : $"\"{Edges.Text(random)}\"")] = Raw + Edges.Json(random);
                break;
            case 12 when node.Parent?.Parent is not null && owner is null:
                node.ReplaceWith(Raw + string.Join(',', Enumerable.Repeat(written, times)));
                break;
            case 13:
                var (open, close) = key is null || random.OneIn(2) ? ("[", ']') : ($"{{{Quote(key)}:", '}');
                node.ReplaceWith(Raw + string.Concat(Enumerable.Repeat(open, times)) + written + new string(close, times));
                break;
            default:
                node.ReplaceWith(Raw + Edges.Json(random));
                break;
        }
    }
}

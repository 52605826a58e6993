using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>
/// Turns properties into JSON, and computes only those that are selected. It computes one at a time, as they may share a
/// <c>DbContext</c>.
/// </summary>
internal sealed class PropertyResolver(HttpContext http, PropertySelection selection)
{
    private static readonly JsonNode Omitted = new JsonObject();

    private readonly PropertyJson _json = new(HybridlyOptions.Of(http).Json);
    private readonly JsonObject _properties = [];
    private readonly HashSet<string> _taken = [];

    public List<string> Deferred { get; } = [];

    /// <summary>When set, it is given each table and its path, and no table is rendered.</summary>
    public Action<ITable, string>? OnTable { get; init; }

    public async Task<JsonObject> ResolveAsync(IEnumerable<object?> sources)
    {
        foreach (var source in sources.OfType<object>())
        {
            if (source is IComputed || await ValueAsync(source, source.GetType(), "", inList: false) is not JsonObject members)
            {
                throw new InvalidOperationException(
                    $"Properties are the members of an object, and {source.GetType().Name} has none. "
                    + "Write new { name = value }.");
            }

            foreach (var (name, value) in members.ToList())
            {
                members.Remove(name);
                _properties[name] = value;
            }
        }

        return _properties;
    }

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";

    // The client replaces a list instead of merging it, so a list is sent whole or not at all.
    private bool Wants(string path, string name, bool inList) =>
        (path.Length > 0 || _taken.Add(name)) && (inList || selection.Wants(Join(path, name)));

    private async Task<JsonNode?> ValueAsync(object? value, Type type, string path, bool inList)
    {
        if (value is IComputed computed)
        {
            return await ComputeAsync(computed, path, inList);
        }

        var narrows = path.Length == 0 || (!inList && !selection.WantsAll(path));
        if (narrows && value is not null && _json.MembersOf(type == typeof(object) ? value.GetType() : type) is { } members)
        {
            // Member by member, so that a getter or a query that was not asked for does not run.
            var result = new JsonObject();
            foreach (var member in members.Where(member => Wants(path, member.Name, inList)))
            {
                var held = member.Get!(value);
                if (member.ShouldSerialize?.Invoke(value, held) != false
                    && await ValueAsync(held, member.PropertyType, Join(path, member.Name), inList) is var child
                        && child != Omitted)
                {
                    result[member.Name] = child;
                }
            }

            return result;
        }

        var node = _json.Serialize(value, type, out var hasPlaceholders);
        return narrows || hasPlaceholders ? await FillAsync(node, path, inList) : node;
    }

    private async Task<JsonNode?> ComputeAsync(IComputed computed, string path, bool inList)
    {
        var waits = computed.Timing == Timing.Partial || (computed.Timing == Timing.Deferred && selection.CanDefer && !inList);
        if (waits && !selection.Names(path))
        {
            if (computed.Timing == Timing.Deferred && !selection.IsPartial)
            {
                Deferred.Add(path);
            }

            return Omitted;
        }

        if (computed is ITable table && OnTable is not null)
        {
            OnTable(table, path);
            return Omitted;
        }

        var (value, type) = await computed.ComputeAsync(http, path);
        return await ValueAsync(value, type, path, inList);
    }

    /// <summary>Removes what is not selected from serialised JSON, and computes what its placeholders stand for.</summary>
    private async Task<JsonNode?> FillAsync(JsonNode? node, string path, bool inList)
    {
        if (node is JsonObject members)
        {
            foreach (var (name, held) in members.ToList())
            {
                var filled = Wants(path, name, inList) ? await FillAsync(held, Join(path, name), inList) : Omitted;
                if (filled == Omitted)
                {
                    members.Remove(name);
                }
                else if (filled != held)
                {
                    members[name] = filled;
                }
            }
        }
        else if (node is JsonArray items)
        {
            for (var i = 0; i < items.Count; i++)
            {
                if (await FillAsync(items[i], $"{path}.{i}", inList: true) is var filled && filled != items[i])
                {
                    items[i] = filled == Omitted ? null : filled;
                }
            }
        }

        return _json.StoodForBy(node) is { } computed ? await ComputeAsync(computed, path, inList) : node;
    }
}

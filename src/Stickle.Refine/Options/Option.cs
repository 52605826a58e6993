using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine;

/// <summary>Something that users may pick.</summary>
public sealed record Option
{
    /// <summary>Makes an option whose id is also the value to look for.</summary>
    /// <param name="id">What blueprints hold, as text. It must never change.</param>
    /// <param name="display">What the user sees.</param>
    public Option(object id, string display)
    {
        ArgumentNullException.ThrowIfNull(id);
        (Id, Display, Value) = (Convert.ToString(id, CultureInfo.InvariantCulture)!, display, id);
    }

    /// <summary>What blueprints hold.</summary>
    public string Id { get; }

    /// <summary>What the user sees.</summary>
    public string Display { get; init; }

    /// <summary>What to look for in the attribute, in place of the id. It never reaches the client.</summary>
    public object? Value { get; init; }

    /// <summary>Works the value out for each viewer, as for "my branch". Null then matches no row.</summary>
    public Func<RefineContext, object?>? ValueFrom { get; init; }

    /// <summary>More for the client to show. A key that starts with an underscore stays on the server.</summary>
    public Dictionary<string, object?> Data { get; } = [];

    internal Option Localized(RefineContext context) => this with { Display = context.Localize(Display) };

    internal JsonObject ToJson()
    {
        var json = new JsonObject { ["id"] = Id, ["display"] = Display };
        foreach (var (key, value) in Data.Where(pair => !pair.Key.StartsWith('_')))
        {
            json.TryAdd(key, JsonSerializer.SerializeToNode(value, RefineJson.Web));
        }

        return json;
    }
}

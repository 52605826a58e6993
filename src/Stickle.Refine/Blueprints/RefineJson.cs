using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Stickle.Facts;

namespace Stickle.Refine.Blueprints;

internal static class RefineJson
{
    private static readonly JsonDocumentOptions Strict = new() { MaxDepth = 16, AllowDuplicateProperties = false };

    /// <summary>For what is sent to a browser, and for inputs written as anonymous objects.</summary>
    public static JsonSerializerOptions Web { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter() },
    };

    /// <summary>For what is stored or put in an id, where an escape would only take room.</summary>
    public static JsonSerializerOptions Compact { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonElement Parse(string json, string? field)
    {
        try
        {
            return JsonElement.Parse(json.TrimStart('\uFEFF'), Strict);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            throw new RefineException(field, $"This is not valid JSON: {error.Message}");
        }
    }

    /// <summary>A member of an object, or the default element if there is none.</summary>
    public static JsonElement Member(this JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out var member) ? member : default;

    public static bool IsAbsent(this JsonElement value) => value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    /// <summary>Null for anything but text that a database can hold.</summary>
    public static string? AsText(this JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? Clean(() => value.GetString()!) : null;

    /// <summary>A copy with the keys in order and no null members.</summary>
    /// <exception cref="FormatException">It holds text that a database cannot.</exception>
    public static JsonNode? Canonical(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => new JsonObject(value.EnumerateObject()
            .Where(member => !member.Value.IsAbsent())
            .Select(
                member => KeyValuePair.Create(Clean(() => member.Name) ?? throw new FormatException(), Canonical(member.Value)))
            .DistinctBy(member => member.Key)
            .OrderBy(member => member.Key, StringComparer.Ordinal)),
        JsonValueKind.Array => new JsonArray([.. value.EnumerateArray().Select(Canonical)]),
        JsonValueKind.String => value.AsText() ?? throw new FormatException(),
        _ => JsonValue.Create(value),
    };

    private static string? Clean(Func<string> read)
    {
        try
        {
            return read() is var text && StoredText.IsClean(text) ? text : null;
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair.
            return null;
        }
    }
}

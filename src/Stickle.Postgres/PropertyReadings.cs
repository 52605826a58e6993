using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Facts;

namespace Stickle.Postgres;

/// <summary>
/// The column <c>readings</c>: those of an event's properties that read as a number, a boolean or a time, each in a form that
/// is safe to cast. PostgreSQL cannot try a cast, and guarding one takes longer than the rest of a query. It is nested as the
/// properties are, and a letter before each key names the reading.
/// </summary>
internal static class PropertyReadings
{
    public const string Nested = "o";
    public const string Number = "n";
    public const string Boolean = "b";
    public const string Instant = "i";
    public const string Date = "d";

    /// <summary>Null where every property is plain text.</summary>
    public static string? Of(string? properties)
    {
        if (properties is null)
        {
            return null;
        }

        using var document = JsonDocument.Parse(properties);
        return Of(document.RootElement)?.ToJsonString();
    }

    private static JsonObject? Of(JsonElement owner)
    {
        // Of two equal keys, jsonb keeps the last.
        var properties = new Dictionary<string, JsonElement>();
        foreach (var property in owner.EnumerateObject())
        {
            properties[property.Name] = property.Value;
        }

        JsonObject? readings = null;
        foreach (var (key, property) in properties)
        {
            if (ReadingOf(property) is (var letter, { } reading))
            {
                (readings ??= [])[letter + key] = reading;
            }
        }

        return readings;
    }

    private static (string Letter, JsonNode? Reading) ReadingOf(JsonElement property) => PropertyValue.Of(property) switch
    {
        { Number: { } number } => (Number, number),
        { Boolean: { } boolean } => (Boolean, boolean),
        { Instant: { } instant } => (Instant, instant.Microseconds),
        { Date: { } date } => (Date, date),
        _ => (Nested, property.ValueKind == JsonValueKind.Object ? Of(property) : null),
    };
}

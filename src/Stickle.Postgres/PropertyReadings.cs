using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Facts;

namespace Stickle.Postgres;

/// <summary>
/// The column <c>readings</c>: what an event's properties read as, where their JSON does not say it. PostgreSQL cannot try a
/// cast, and a pattern that guards one is several times slower than the rest of a query. It is nested as the properties
/// are, and a letter before each key names the reading.
/// </summary>
internal static class PropertyReadings
{
    public const string Nested = "o";
    public const string Number = "n";
    public const string Boolean = "b";
    public const string Instant = "i";
    public const string Date = "d";

    private const int ExactDigits = 28;

    /// <summary>Null for most events, which need none.</summary>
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

    private static (string Letter, JsonNode? Reading) ReadingOf(JsonElement property) => property.ValueKind switch
    {
        JsonValueKind.Object => (Nested, Of(property)),
        JsonValueKind.Number when MayNotFitDecimal(JsonMarshal.GetRawUtf8Value(property)) =>
            (Number, PropertyValue.Of(property).Text ?? "NaN"),
        JsonValueKind.String => PropertyValue.Of(property) switch
        {
            { Number: { } number } => (Number, number),
            { Boolean: { } boolean } => (Boolean, boolean),
            { Instant: { } instant } => (Instant, instant.Microseconds),
            { Date: { } date } => (Date, date),
            _ => default((string, JsonNode?)),
        },
        _ => default,
    };

    private static bool MayNotFitDecimal(ReadOnlySpan<byte> number) => number.Length > ExactDigits || number.ContainsAny("eE"u8);
}

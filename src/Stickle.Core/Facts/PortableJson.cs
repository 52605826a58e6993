using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Stickle.Facts;

/// <summary>Where JSON allows more than PostgreSQL's <c>jsonb</c> keeps, while SQLite would store the text as it came.</summary>
internal static class PortableJson
{
    public const int MaxNumberLength = 1_000;

    // It takes in every double. PostgreSQL's own limit is higher, but it spells such numbers out each time they are read.
    public const int MaxExponent = 999;

    public static void CheckNumbers(JsonElement json)
    {
        switch (json.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var member in json.EnumerateObject())
                {
                    CheckNumbers(member.Value);
                }

                break;
            case JsonValueKind.Array:
                foreach (var item in json.EnumerateArray())
                {
                    CheckNumbers(item);
                }

                break;
            case JsonValueKind.Number when JsonMarshal.GetRawUtf8Value(json) is var digits && !Fits(digits):
                throw new StickleInputException(
                    $"A number in JSON may have {MaxNumberLength} characters and an exponent of ±{MaxExponent}; "
                    + $"{StoredText.Quote(Encoding.UTF8.GetString(digits))} is past that. Put it in quotes.");
        }
    }

    /// <summary>The same JSON, with only the last value of a key that an object repeats.</summary>
    public static JsonNode? WithoutRepeats(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => new JsonObject(json.EnumerateObject()
            .GroupBy(member => member.Name, member => member.Value)
            .Select(values => KeyValuePair.Create(values.Key, WithoutRepeats(values.Last())))),
        JsonValueKind.Array => new JsonArray([.. json.EnumerateArray().Select(WithoutRepeats)]),
        _ => JsonValue.Create(json),
    };

    private static bool Fits(ReadOnlySpan<byte> digits)
    {
        var power = digits.IndexOfAny("eE"u8) is >= 0 and var mark ? digits[(mark + 1)..] : "0"u8;
        return digits.Length <= MaxNumberLength
            && int.TryParse(power, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exponent)
            && exponent is >= -MaxExponent and <= MaxExponent;
    }
}

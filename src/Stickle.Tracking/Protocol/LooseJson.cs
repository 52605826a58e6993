using System.Globalization;
using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Protocol;

/// <summary>Reads JSON from clients that agree on names and little else. What is missing, null or empty is null.</summary>
internal static class LooseJson
{
    public static JsonElement Member(this JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    public static IEnumerable<JsonProperty> Members(this JsonElement json) =>
        json.ValueKind == JsonValueKind.Object ? json.EnumerateObject() : Enumerable.Empty<JsonProperty>();

    public static bool IsMissing(this JsonElement json) =>
        json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
        || (json.ValueKind == JsonValueKind.String && json.Text() is null);

    /// <summary>Text, or a number as text: 42 and 42.0 are both <c>42</c>.</summary>
    public static string? Text(this JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.String => json.GetString() is var text && string.IsNullOrWhiteSpace(text) ? null : text,
        JsonValueKind.Number => json.TryGetDecimal(out var number) ? AttributeValue.Format(number) : json.GetRawText(),
        _ => null,
    };

    /// <summary>A number, or text that reads as one.</summary>
    public static decimal? Number(this JsonElement json) =>
        decimal.TryParse(json.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>The value of an event with these properties.</summary>
    public static decimal? Amount(this JsonElement properties) =>
        AmountIn(properties.Member("value")) ?? AmountIn(properties.Member("revenue"));

    private static decimal? AmountIn(JsonElement json) => json.Number() ?? (json.ValueKind == JsonValueKind.Number
        ? throw new StickleInputException(FormattableString.Invariant(
            $"The value {StoredText.Quote(json.GetRawText())} is past the limit of ±{FactRules.MaxValue:N0}."))
        : null);
}

using System.Text.Json;

namespace Stickle.Facts;

/// <summary>A property reads as an attribute's value would. An object, a list and a number too large read as nothing.</summary>
internal static class PropertyValue
{
    public static AttributeValue Of(JsonElement property) => property.ValueKind switch
    {
        JsonValueKind.String => AttributeValue.Parse(property.GetString()!),
        JsonValueKind.Number when property.TryGetDecimal(out var number) =>
            new(AttributeValue.Format(number), number, null, null, null),
        JsonValueKind.True => new("true", null, true, null, null),
        JsonValueKind.False => new("false", null, false, null, null),
        _ => AttributeValue.Null,
    };
}

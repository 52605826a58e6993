using System.Text.Json;

namespace Stickle.Filters.Json;

/// <summary>The words of filter JSON for an enum: its members' names in camel case.</summary>
internal static class JsonWords<TEnum>
    where TEnum : struct, Enum
{
    public static IReadOnlyDictionary<string, TEnum> All { get; } = Enum.GetValues<TEnum>().ToDictionary(Of);

    public static string Of(TEnum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}

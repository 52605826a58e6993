using System.Text.Json;
using Microsoft.Extensions.Primitives;

namespace Stickle.Hybridly;

/// <summary>What <c>useTable</c> posts. With <see cref="All"/>, the keys are those of the records to leave out.</summary>
internal sealed record ActionRequest(JsonElement Body, string TableId, string Action, bool IsBulk, bool All, string[] Keys)
{
    public const int MaxKeys = 10_000;

    /// <summary>Null if the body is not an action.</summary>
    public static ActionRequest? From(JsonElement body)
    {
        if (body.ValueKind != JsonValueKind.Object || Text(Member(body, "type")) is not ("action:inline" or "action:bulk")
            || Text(Member(body, "tableId")) is not { } table || Text(Member(body, "action")) is not { } action)
        {
            return null;
        }

        var isBulk = Text(Member(body, "type")) == "action:bulk";
        var all = isBulk && Member(body, "all").ValueKind == JsonValueKind.True;
        var keys = !isBulk ? [Text(Member(body, "recordId"))]
            : Member(body, all ? "except" : "only") is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() <= MaxKeys
                ? list.EnumerateArray().Select(Text).ToArray()
                : null;
        return keys is null || keys.Contains(null) ? null : new(body, table, action, isBulk, all, keys!);
    }

    /// <summary>The filters that the client says it shows.</summary>
    public IEnumerable<string> FilterNames(ParameterNames names) =>
        Member(Body, names.Filters) is { ValueKind: JsonValueKind.Object } filters
            ? filters.EnumerateObject().Select(filter => filter.Name)
            : [];

    /// <summary>The page's parameters, with the filters that the client says it shows in place of the page's own.</summary>
    public QueryCollection Parameters(HttpRequest page, ParameterNames names)
    {
        var parameters = new Dictionary<string, StringValues>(page.Query, StringComparer.OrdinalIgnoreCase);
        if (Member(Body, names.Filters) is { ValueKind: JsonValueKind.Object } filters)
        {
            var listed = page.Query.Keys.Where(key => key.Contains("][", StringComparison.Ordinal)).ToLookup(
                key => key[..(key.IndexOf("][", StringComparison.Ordinal) + 1)], StringComparer.OrdinalIgnoreCase);
            foreach (var filter in filters.EnumerateObject())
            {
                var key = $"{names.Filters}[{filter.Name}]";
                listed[key].ToList().ForEach(item => parameters.Remove(item));
                parameters[key] = filter.Value.ValueKind == JsonValueKind.Array
                    ? filter.Value.EnumerateArray().Select(item => item.ToString()).ToArray()
                    : new StringValues(filter.Value.ToString());
            }
        }

        return new(parameters);
    }

    private static JsonElement Member(JsonElement body, string name) =>
        body.TryGetProperty(name, out var value) ? value : default;

    private static string? Text(JsonElement value) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Number ? value.ToString() : null;
}

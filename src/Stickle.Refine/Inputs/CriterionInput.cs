using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Refine.Blueprints;

namespace Stickle.Refine;

/// <summary>
/// What the user chose and typed in one criterion. Each reader gives null for what is missing or of another kind.
/// </summary>
public sealed class CriterionInput
{
    private readonly JsonElement _values;

    internal CriterionInput(JsonElement raw, JsonElement values, RefineContext context) =>
        (Raw, _values, Context) = (raw, values, context);

    /// <summary>The input as the blueprint has it, whatever <see cref="With"/> has changed.</summary>
    public JsonElement Raw { get; }

    /// <summary>The id of the clause; empty if there is none.</summary>
    public string Clause => Text("clause") ?? "";

    internal RefineContext Context { get; }

    internal List<(string Field, string Message)> Errors { get; private init; } = [];

    /// <summary>The selected options that exist, once the input is validated.</summary>
    internal IReadOnlyList<Option> Chosen { get; set; } = [];

    /// <summary>Whether an input is there and not blank.</summary>
    public bool Has(string name) => _values.Member(name) switch
    {
        { ValueKind: JsonValueKind.String } text => !string.IsNullOrWhiteSpace(text.GetString()),
        { ValueKind: JsonValueKind.Array } list => list.GetArrayLength() > 0,
        var other => !other.IsAbsent(),
    };

    /// <summary>An input as text. A number or a boolean is given as JSON writes it.</summary>
    public string? Text(string name) => TextOf(_values.Member(name));

    /// <summary>An input as a number, with a point for decimals.</summary>
    public decimal? Number(string name) =>
        decimal.TryParse(Text(name), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>An input as a day.</summary>
    public DateOnly? Date(string name) =>
        DateOnly.TryParseExact(Text(name)?.Trim(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;

    /// <summary>An input as true or false.</summary>
    public bool? Boolean(string name) => bool.TryParse(Text(name), out var value) ? value : null;

    /// <summary>An input as a list of distinct ids, as <c>selected</c> is.</summary>
    public IReadOnlyList<string>? Ids(string name) =>
        _values.Member(name) is { ValueKind: JsonValueKind.Array } list
        && list.EnumerateArray().Select(TextOf).Distinct().ToList() is var ids
        && !ids.Contains(null)
            ? [.. ids.OfType<string>()]
            : null;

    /// <summary>A copy in which one input, or the clause, has another value.</summary>
    public CriterionInput With(string name, object? value)
    {
        var values = _values.ValueKind == JsonValueKind.Object ? JsonObject.Create(_values)! : [];
        values[name] = JsonSerializer.SerializeToNode(value, RefineJson.Web);
        return new(Raw, JsonSerializer.SerializeToElement(values), Context) { Errors = Errors, Chosen = Chosen };
    }

    /// <summary>Makes the criterion invalid. The message is translated, and the arguments are put into it.</summary>
    public void Reject(string field, string message, params object?[] arguments) =>
        Errors.Add((field, Context.Localize(message, arguments)));

    internal JsonElement Member(string name) => _values.Member(name);

    private static string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => null,
    };
}

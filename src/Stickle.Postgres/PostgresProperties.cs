using System.Buffers;
using System.Text;
using Stickle.Facts;
using Stickle.Storage;

namespace Stickle.Postgres;

/// <summary>Reads properties from their JSON, and from <see cref="PropertyReadings"/> beside it.</summary>
internal sealed class PostgresProperties : PropertySql
{
    // No later character has a case.
    private const int LastCased = 0x1FFFF;

    private static readonly SearchValues<char> NumberSigns = SearchValues.Create("0123456789.-");

    // For each folded letter, the characters outside ASCII that fold to it.
    private static readonly Lazy<ILookup<string, string>> Unfolded = new(() => Enumerable.Range(0x80, LastCased - 0x80)
        .Where(Rune.IsValid)
        .Select(code => new Rune(code).ToString())
        .Where(letter => StoredText.Fold(letter) != letter)
        .ToLookup(StoredText.Fold));

    public override Sql IsPresent(string[] keys) => $"((jsonb_typeof({Json(keys)}) <> 'null') IS TRUE)";

    public override Sql Text(string[] keys) => $"""
        CASE jsonb_typeof({Json(keys)}) WHEN 'string' THEN {Plain(keys)} WHEN 'boolean' THEN {Plain(keys)}
        WHEN 'number' THEN trim_scale({Number(keys)})::text END
        """;

    // The planner keeps one branch. Text that no number, list or object is written as needs only one look at the JSON.
    public override Sql TextIs(string[] keys, string text) => $"""
        CASE WHEN {text is not [(>= '0' and <= '9') or '-' or '[' or '{', ..]} THEN {Plain(keys)} = {text}
        ELSE {base.TextIs(keys, text)} END
        """;

    // Where the part cannot be in a number, the type is looked at only once the search has succeeded.
    public override Sql Finds(string[] keys, string part, Func<Sql, Sql, Sql> search) => $"""
        CASE WHEN {part.AsSpan().ContainsAnyExcept(NumberSigns)}
        THEN {search(Folded(Plain(keys), part), Sql.Value(part))} AND jsonb_typeof({Json(keys)}) IN ('string', 'boolean')
        ELSE {search(Text(keys), Sql.Value(part))} END
        """;

    public override Sql Number(string[] keys) => $"{Reading(keys, PropertyReadings.Number)}::numeric";

    public override Sql Boolean(string[] keys) => $"{Reading(keys, PropertyReadings.Boolean)}::boolean";

    public override Sql Instant(string[] keys) => $"{Reading(keys, PropertyReadings.Instant)}::bigint";

    public override Sql Date(string[] keys) => $"{Reading(keys, PropertyReadings.Date)}::integer";

    // The server's own lower() depends on its locale, so it is trusted with ASCII alone. Of the other letters, only
    // those of the part are folded.
    private static Sql Folded(Sql text, string part)
    {
        var letters = part.EnumerateRunes().Distinct().Select(letter => letter.ToString())
            .SelectMany(letter => Unfolded.Value[letter].Select(other => (From: other, To: letter)))
            .Append((From: "ẞ", To: "ß"))
            .ToList();
        var (from, to) = (string.Concat(letters.Select(pair => pair.From)), string.Concat(letters.Select(pair => pair.To)));
        Sql lower = $"lower({text} COLLATE \"C\")";
        return $"""
            CASE WHEN {letters.Count == 1 && !part.Contains('s', StringComparison.Ordinal)} THEN {lower}
            ELSE replace(translate({lower}, {from}, {to}), 'ß', 'ss') END
            """;
    }

    private static Sql Json(string[] keys) => Walk("properties", keys, asText: false);

    private static Sql Plain(string[] keys) => Walk("properties", keys, asText: true);

    private static Sql Reading(string[] keys, string letter) =>
        Walk("readings", [.. keys[..^1].Select(key => PropertyReadings.Nested + key), letter + keys[^1]], asText: false);

    private static Sql Walk(string column, string[] keys, bool asText) =>
        $"({Sql.Join(" -> ", [Sql.Raw(column), .. keys[..^1].Select(Sql.Value)])} {Sql.Raw(asText ? "->>" : "->")} {keys[^1]})";
}

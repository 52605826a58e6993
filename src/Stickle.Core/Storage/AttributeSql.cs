namespace Stickle.Storage;

/// <summary>The SQL twin of <see cref="Facts.AttributeFact.Precedence"/>, and the columns that hold a value.</summary>
internal static class AttributeSql
{
    /// <summary>The columns that the current values and the history share.</summary>
    public static Sql Columns { get; } = $"subject, metric, at, sequence, instant, date, boolean, number, text, folded";

    public static Sql LatestFirst { get; } = $"at DESC, sequence DESC, text DESC NULLS LAST";

    public static Sql EarliestFirst { get; } = $"at, sequence, text NULLS FIRST";

    /// <summary>What <c>replaced_at</c> should be in a row of the history that is called <c>stored</c>.</summary>
    public static Sql ReplacedAt(SubjectTables tables) => $"""
        (SELECT later.at FROM {tables.AttributeHistory} later
        WHERE later.subject = stored.subject AND later.metric = stored.metric AND later.at >= stored.at
        AND (later.at, later.sequence, later.text IS NOT NULL, coalesce(later.text, ''))
            > (stored.at, stored.sequence, stored.text IS NOT NULL, coalesce(stored.text, ''))
        ORDER BY later.at LIMIT 1)
        """;

    /// <summary>Corrects <c>replaced_at</c> in the rows that meet a condition.</summary>
    public static Sql MarkReplaced(SubjectTables tables, Sql condition, Sql? from = null) => $"""
        UPDATE {tables.AttributeHistory} AS stored SET replaced_at = {ReplacedAt(tables)}{from ?? Sql.Empty}
        WHERE {condition} AND stored.replaced_at IS DISTINCT FROM {ReplacedAt(tables)}
        """;

    /// <summary>The rows that new values between two times can replace: those between them, and the last before.</summary>
    public static Sql IsAround(SubjectTables tables, Sql subject, Sql metric, Sql first, Sql last) => $"""
        stored.subject = {subject} AND stored.metric = {metric} AND stored.at <= {last} AND stored.at >= coalesce((
            SELECT earlier.at FROM {tables.AttributeHistory} earlier
            WHERE earlier.subject = {subject} AND earlier.metric = {metric} AND earlier.at < {first}
            ORDER BY earlier.at DESC LIMIT 1), {first})
        """;

    /// <summary>Ends an insert into the current values, which it calls <c>stored</c>.</summary>
    public static Sql KeepLatest { get; } = $"""
        ON CONFLICT (metric, subject) DO UPDATE
        SET at = excluded.at, sequence = excluded.sequence, instant = excluded.instant, date = excluded.date,
            boolean = excluded.boolean, number = excluded.number, text = excluded.text, folded = excluded.folded
        WHERE (excluded.at, excluded.sequence, excluded.text IS NOT NULL, coalesce(excluded.text, ''))
            > (stored.at, stored.sequence, stored.text IS NOT NULL, coalesce(stored.text, ''))
        """;
}

namespace Stickle.Storage;

/// <summary>The SQL twin of <see cref="Facts.AttributeFact.Precedence"/>, and the columns that hold a value.</summary>
internal static class AttributeSql
{
    /// <summary>The columns that the current values and the history share.</summary>
    public static Sql Columns { get; } = $"subject, metric, at, sequence, instant, date, boolean, number, text, folded";

    public static Sql LatestFirst { get; } = $"at DESC, sequence DESC, text DESC NULLS LAST";

    public static Sql EarliestFirst { get; } = $"at, sequence, text NULLS FIRST";

    /// <summary>Ends an insert into the current values, which it calls <c>stored</c>.</summary>
    public static Sql KeepLatest { get; } = $"""
        ON CONFLICT (metric, subject) DO UPDATE
        SET at = excluded.at, sequence = excluded.sequence, instant = excluded.instant, date = excluded.date,
            boolean = excluded.boolean, number = excluded.number, text = excluded.text, folded = excluded.folded
        WHERE (excluded.at, excluded.sequence, excluded.text IS NOT NULL, coalesce(excluded.text, ''))
            > (stored.at, stored.sequence, stored.text IS NOT NULL, coalesce(stored.text, ''))
        """;
}

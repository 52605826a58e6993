using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>
/// Whether the first or last event lies in a range. Each row has a <c>place</c>: before the range, in it or after it. Rollups
/// place whole days, and raw events the two days that the range may cut.
/// </summary>
internal static class SeenQuery
{
    private static readonly Sql Before = Sql.Raw("0");
    private static readonly Sql Inside = Sql.Raw("1");
    private static readonly Sql After = Sql.Raw("2");

    public static SubjectSet For(SeenNode node, TranslationContext context)
    {
        var (from, until) = Range(node, context.Now, context.Calendar);
        var range = WindowPlan.For(from, Instant.Later(from, until), context.Calendar);
        var rows = Pool.Rows(context, $"place", part => node.Source.NeedsRawEvents
            ? Events(node, range, Instant.Min, Instant.Max, part)
            : Sql.UnionAll(Days(node, range, part), Edge(node, range, range.Head, part), Edge(node, range, range.Tail, part)));
        return new(
            $"SELECT subject FROM (\n{rows}\n) places GROUP BY subject HAVING {Extreme(node)}(place) = {Inside}",
            MatchesInside: node.Test is not (StateTest { State: State.Null } or TimeTest { Operator: TimeOperator.NotEqualTo }));
    }

    public static (Instant From, Instant Until) Range(SeenNode node, Instant now, DayCalendar calendar) =>
        node.Test is TimeTest test ? TimeRange.Of(test, wholeDays: false, now, calendar) : (Instant.Min, Instant.Max);

    private static Sql Extreme(SeenNode node) => Sql.Raw(node.Seen == Seen.FirstSeen ? "min" : "max");

    // No event after the range can be a first one in it, or hide one; nor one before it a last one.
    private static Sql Events(SeenNode node, WindowPlan range, Instant from, Instant until, TranslationContext context) =>
        node.Seen == Seen.FirstSeen
            ? SourceRows.Raw(
                $"CASE WHEN at < {range.From} THEN {Before} ELSE {Inside} END AS place",
                node.Source,
                from,
                Instant.Earlier(until, range.Until),
                context)
            : SourceRows.Raw(
                $"CASE WHEN at < {range.Until} THEN {Inside} ELSE {After} END AS place",
                node.Source,
                Instant.Later(from, range.From),
                until,
                context);

    private static Sql Edge(SeenNode node, WindowPlan range, PartDay edge, TranslationContext context) => $"""
        {Events(node, range, context.Calendar.StartOf(edge.Day), context.Calendar.StartOf(edge.Day + 1), context)}
        AND {!edge.IsEmpty} AND NOT {RawHorizon.HasDropped(edge.Day, context)}
        """;

    // A day that the range cuts is left to its raw events, or is inside if retention has dropped them.
    private static Sql Days(SeenNode node, WindowPlan range, TranslationContext context)
    {
        var (first, after) = (Sql.Value(range.FirstDay), Sql.Value(range.UntilDay + (range.Tail.IsEmpty ? 0 : 1)));
        return $"""
            SELECT subject, CASE WHEN day < {first} THEN {Before} WHEN day >= {after} THEN {After} ELSE {Inside} END AS place
            FROM ({ActiveDays(node, context)}) days
            WHERE {(node.Seen == Seen.FirstSeen ? (Sql)$"day < {after}" : (Sql)$"day >= {first}")}
            AND (day < {first} OR day >= {after} OR (day >= {range.FromDay} AND day < {range.UntilDay})
                OR day < (SELECT raw_from_day FROM {context.Storage.Tables.Settings}))
            """;
    }

    /// <summary>Each subject's active days, or at least the first or last for each name.</summary>
    private static Sql ActiveDays(SeenNode node, TranslationContext context)
    {
        Sql where = $"WHERE {SourceRows.HasMetric(node.Source, context)}{context.Restriction}";
        return context.Storage.RunningTotals is { } totals
            ? (Sql)$"""
                SELECT subject, {(node.Seen == Seen.FirstSeen ? totals.FirstDay : Sql.Raw("last_day"))} AS day
                FROM {context.Tables.Totals} totals {where}
                """
            : (Sql)$"SELECT subject, day FROM {context.Tables.Daily} {where}";
    }
}

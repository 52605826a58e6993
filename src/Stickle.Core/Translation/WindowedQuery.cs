using Stickle.Filters;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>
/// Aggregates over a window, and deltas between two. Where there are running totals the SQL holds both ways to the answer
/// and a parameter picks one, which the planner resolves before it plans. So the length of a window never changes the text.
/// </summary>
internal static class WindowedQuery
{
    /// <summary>
    /// From this many whole days on, one row for each subject beats a row for each active day. See docs/performance.md.
    /// </summary>
    private const int DaysWorthRunningTotals = 45;

    public static SubjectSet For(AggregateNode node, TranslationContext context)
    {
        var rows = new DayRows(node.Source, node.Aggregate, context);
        var idleMatches = rows.IsZeroWhenIdle && node.Test.Accepts(0);
        var query = Query(
            rows,
            [WindowPlan.For(node.During, context)],
            measures => $"({measures[0].Passes(node.Test)}) <> {idleMatches}",
            context);
        return new(query, MatchesInside: !idleMatches) { SideDependsOnValues = rows.IsZeroWhenIdle };
    }

    public static SubjectSet For(DeltaNode node, TranslationContext context) => new(
        Query(
            new(node.Source, node.Aggregate!.Value, context),
            [WindowPlan.For(node.CompareTo, context), WindowPlan.For(node.During, context)],
            measures => measures[1].Moved(measures[0], node, context.Dialect),
            context),
        MatchesInside: true);

    public static Sql Query(DayRows rows, WindowPlan[] windows, Func<Measure[], Sql> test, TranslationContext context)
    {
        var totals = rows.IsInTotals ? context.Storage.RunningTotals : null;
        var useTotals = context.IsRestricted || windows.Sum(window => (long)window.WholeDays) >= DaysWorthRunningTotals;
        var passes = test([.. windows.Select((_, side) => rows.Total(windows.Length == 1 ? null : side))]);
        if (context.MemberModels is [_, ..] || rows.IsMixed)
        {
            return PooledQuery.For(rows, windows, useTotals, passes, context);
        }

        Sql byDay = $"""
            SELECT subject FROM (
            {Sql.UnionAll(windows.SelectMany(rows.Of))}
            ) days{(totals is null ? Sql.Empty : (Sql)$" WHERE {!useTotals}")}
            GROUP BY subject HAVING {passes}
            """;
        return totals is null ? byDay : Sql.UnionAll(byDay, ByTotals(totals, useTotals, rows, windows, test, context));
    }

    // Whoever has facts on a part-day also has a row of totals, so a left join loses no one.
    private static Sql ByTotals(
        IRunningTotals totals,
        bool use,
        DayRows rows,
        WindowPlan[] windows,
        Func<Measure[], Sql> test,
        TranslationContext context)
    {
        var measures = windows.Select((window, side) =>
        {
            var (from, until) = (Sql.Value(window.FromDay), Sql.Value(window.UntilDay));
            var whole = rows.CountsDays ? totals.ActiveDays(from, until) : totals.Occurrences(from, until);
            return Measure.Count($"({whole} + coalesce(parts.side{DayRows.Side(side)}, 0))");
        });
        var sides = windows.Select((_, side) => DayRows.Side(side))
            .Select(side => (Sql)$"sum(term) FILTER (WHERE side = {side}) AS side{side}");
        return $"""
            SELECT totals.subject FROM {context.Tables.Totals} totals LEFT JOIN (
            SELECT subject, {Sql.Join(", ", sides)} FROM (
            {Sql.UnionAll(windows.SelectMany(rows.PartDays))}
            ) days GROUP BY subject
            ) parts ON parts.subject = totals.subject
            WHERE {use} AND {rows.HasMetric} AND totals.last_day >= {windows.Min(window => window.FirstDay)}
            AND {test([.. measures])}{context.RestrictionOf($"totals.subject")}
            """;
    }
}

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
            context,
            isExcluded: idleMatches);
        return new(query, MatchesInside: !idleMatches) { SideDependsOnValues = rows.IsZeroWhenIdle };
    }

    public static SubjectSet For(DeltaNode node, TranslationContext context) => new(
        Query(
            new(node.Source, node.Aggregate!.Value, context),
            [WindowPlan.For(node.CompareTo, context), WindowPlan.For(node.During, context)],
            measures => measures[1].Moved(measures[0], node, context.Dialect),
            context),
        MatchesInside: true);

    public static Sql Query(
        DayRows rows, WindowPlan[] windows, Func<Measure[], Sql> test, TranslationContext context, bool isExcluded = false)
    {
        var totals = rows.IsInTotals ? context.Storage.RunningTotals : null;
        var useTotals = context.IsRestricted || windows.Sum(window => (long)window.WholeDays) >= DaysWorthRunningTotals;
        var passes = test([.. windows.Select((_, side) => rows.Total(windows.Length == 1 ? null : side))]);

        // Citus refuses an outer join that a parameter has switched off, and the pooled form has none.
        if (context.MemberModels is [_, ..] || rows.IsMixed || context.Storage.IsDistributed)
        {
            return PooledQuery.For(rows, windows, useTotals, passes, context);
        }

        if (totals is not null && context.IsRestricted)
        {
            return ForFew(totals, rows, windows, test, context);
        }

        return totals is null
            ? (Sql)$"""
                SELECT subject FROM (
                {Sql.UnionAll(windows.SelectMany(rows.Of))}
                ) days GROUP BY subject HAVING {passes}
                """
            : Sql.UnionAll(
                ByDays(!useTotals, rows, windows, test, context),
                (Sql)$"{ByTotals(totals, useTotals, rows, windows, test, context)} AND {totals.InOneProcess(isExcluded)}");
    }

    // The daily rows are grouped by themselves. Over a UNION the planner expects 200 subjects, and looks up each in the app's
    // table. The part-days' daily rows are read but not counted, so that the left join loses no one. Without the
    // OFFSET, a parallel plan hashes all of the app's table to join these few.
    private static Sql ByDays(bool use, DayRows rows, WindowPlan[] windows, Func<Measure[], Sql> test, TranslationContext context)
    {
        var term = Sql.Raw(rows.CountsDays ? "1" : "occurrences");
        var sums = windows.Select((window, side) =>
            (Sql)$"sum({term}) FILTER (WHERE day >= {window.FromDay} AND day < {window.UntilDay}) AS side{DayRows.Side(side)}");
        var touched = windows.Select(window => (Sql)$"day >= {window.FirstDay} AND day <= {window.LastDay}");
        return $"""
            SELECT whole.subject FROM (
            SELECT subject, {Sql.Join(", ", sums)} FROM {context.Tables.Daily}
            WHERE {rows.HasMetric} AND ({Sql.Join(" OR ", touched)}){context.Restriction} GROUP BY subject OFFSET 0
            ) whole LEFT JOIN {Parts(rows, windows)} ON parts.subject = whole.subject
            WHERE {use} AND {test(WithParts(windows.Select((_, side) => (Sql)$"coalesce(whole.side{DayRows.Side(side)}, 0)")))}
            """;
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
        var wholeDays = windows.Select(window => rows.InTotals(totals, window.FromDay, window.UntilDay));
        return $"""
            SELECT totals.subject FROM {context.Tables.Totals} totals
            LEFT JOIN {Parts(rows, windows)} ON parts.subject = totals.subject
            WHERE {use} AND {rows.HasMetric} AND totals.last_day >= {windows.Min(window => window.FirstDay)}
            AND {test(WithParts(wholeDays))}{context.RestrictionOf($"totals.subject")}
            """;
    }

    // Planning is most of what a few subjects cost, so their SQL has one way only, and no join.
    private static Sql ForFew(
        IRunningTotals totals, DayRows rows, WindowPlan[] windows, Func<Measure[], Sql> test, TranslationContext context)
    {
        var counts = windows.Select(window => Measure.Count($"""
            ({rows.InTotals(totals, window.FromDay, window.UntilDay)}
            + {rows.LookedUp(totals, window.Head)} + {rows.LookedUp(totals, window.Tail)})
            """));
        return $"""
            SELECT subject FROM {context.Tables.Totals} totals WHERE {rows.HasMetric}{context.Restriction} AND {test([.. counts])}
            """;
    }

    private static Sql Parts(DayRows rows, WindowPlan[] windows)
    {
        var sides = windows.Select((_, side) => DayRows.Side(side))
            .Select(side => (Sql)$"sum(term) FILTER (WHERE side = {side}) AS side{side}");
        return $"""
            (SELECT subject, {Sql.Join(", ", sides)} FROM (
            {Sql.UnionAll(windows.SelectMany(rows.PartDays))}
            ) days GROUP BY subject) parts
            """;
    }

    private static Measure[] WithParts(IEnumerable<Sql> wholeDays) =>
        [.. wholeDays.Select((whole, side) => Measure.Count($"({whole} + coalesce(parts.side{DayRows.Side(side)}, 0))"))];
}

using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>Aggregates over windows for a model that has members, or for a source with several rows a day.</summary>
internal static class PooledQuery
{
    public static Sql For(DayRows rows, WindowPlan[] windows, bool useTotals, Sql test, TranslationContext context) => $"""
        SELECT subject FROM (
        {Days(rows, windows, useTotals, context)}
        ) days GROUP BY subject HAVING {test}
        """;

    /// <summary>The rows that <see cref="DayRows.Total"/> adds up.</summary>
    public static Sql Days(DayRows rows, WindowPlan[] windows, bool useTotals, TranslationContext context)
    {
        // Running totals add up across members, but do not tell which of their days are the same.
        var totals = rows.IsInTotals && !rows.CountsDays ? context.Storage.RunningTotals : null;
        var pooled = Pool.Rows(
            context,
            Sql.Raw(rows.IsByDay ? "side, term, weight, day" : "side, term, weight"),
            part => totals is null
                ? Sql.UnionAll(windows.SelectMany(rows.Within(part).Of))
                : WithTotals(totals, useTotals, rows.Within(part), windows, part));
        return !rows.IsByDay ? pooled : (Sql)$"""
            SELECT subject, side, {Sql.Raw(rows.CountsDays ? "1" : "sum(term)")} AS term, 1 AS weight FROM (
            {pooled}
            ) pooled GROUP BY subject, side, day
            """;
    }

    private static Sql WithTotals(IRunningTotals totals, bool use, DayRows rows, WindowPlan[] windows, TranslationContext part) =>
        Sql.UnionAll(windows.SelectMany<WindowPlan, Sql>((window, side) =>
        [
            $"SELECT subject, side, term, weight FROM ({rows.WholeDays(window, side)}) whole WHERE {!use}",
            $"""
            SELECT subject, {DayRows.Side(side)} AS side,
                CAST({totals.Occurrences(Sql.Value(window.FromDay), Sql.Value(window.UntilDay))} AS integer) AS term,
                1 AS weight
            FROM {part.Tables.Totals} totals
            WHERE {use} AND {rows.HasMetric} AND last_day >= {window.FromDay}{part.Restriction}
            """,
            .. rows.PartDays(window, side),
        ]));
}

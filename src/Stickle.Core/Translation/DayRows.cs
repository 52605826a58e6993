using System.Diagnostics;
using System.Globalization;
using Stickle.Filters;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>
/// An aggregate in two steps: a row for each subject and active day, with a <c>term</c> and a <c>weight</c>, and the
/// measure that those rows add up to. The column <c>side</c> tells the windows of a delta apart.
/// </summary>
internal sealed class DayRows(Source source, Aggregate aggregate, TranslationContext context)
{
    private readonly bool _ofValues = source.Kind is SourceKind.EventValue or SourceKind.Number;

    /// <summary>Whether a row's <c>metric</c> is the source's.</summary>
    public Sql HasMetric { get; } = SourceRows.HasMetric(source, context);

    /// <summary>Whether a subject can have several rows for one day even with no members.</summary>
    public bool IsMixed => source.Reach != Reach.Named || source.NeedsRawEvents;

    /// <summary>Whether no activity gives 0, rather than no value.</summary>
    public bool IsZeroWhenIdle => aggregate is Aggregate.Count or Aggregate.Sum or Aggregate.ActiveDays;

    /// <summary>Whether running totals hold what this aggregate needs.</summary>
    public bool IsInTotals => IsZeroWhenIdle && !_ofValues && !source.NeedsRawEvents;

    public bool CountsDays => aggregate == Aggregate.ActiveDays;

    /// <summary>Whether a group must add up its members' rows of each day before it can take the aggregate.</summary>
    public bool IsByDay => CountsDays || (!_ofValues && !IsZeroWhenIdle);

    /// <summary>Whether the rows end with their <c>day</c>.</summary>
    public bool IsDated { get; init; }

    private SqlDialect Dialect => context.Dialect;

    public static Sql Side(int side) => Sql.Raw(side.ToString(CultureInfo.InvariantCulture));

    /// <summary>The same rows for one part of a <see cref="Pool"/>.</summary>
    public DayRows Within(TranslationContext part) => new(source, aggregate, part) { IsDated = IsByDay };

    public IEnumerable<Sql> Of(WindowPlan window, int side) =>
        source.Kind == SourceKind.Number ? [Recorded(window, side)]
        : source.NeedsRawEvents ? [Events(window, side)]
        : [WholeDays(window, side), .. PartDays(window, side)];

    public IEnumerable<Sql> PartDays(WindowPlan window, int side) =>
        [.. Edge(window, window.Head, side), .. Edge(window, window.Tail, side)];

    /// <summary>What the rows of one side add up to, or all rows where there is one window.</summary>
    public Measure Total(int? side)
    {
        Sql only = side is null ? Sql.Empty : (Sql)$" FILTER (WHERE side = {Side(side.Value)})";
        var term = Sql.Raw("term");
        return (aggregate, _ofValues) switch
        {
            (Aggregate.Count or Aggregate.ActiveDays, _) or (Aggregate.Sum, false) => Measure.Count(
                $"coalesce(sum(term){only}, 0)"),
            (Aggregate.Sum, true) => Measure.Exact($"coalesce({Dialect.Sum(term)}{only}, 0)", Dialect),
            (Aggregate.Avg, false) => Measure.Mean($"sum(term){only}", $"sum(weight){only}", Dialect),
            (Aggregate.Avg, true) => Measure.Mean($"{Dialect.Sum(term)}{only}", $"sum(weight){only}", Dialect),
            (Aggregate.Min, false) => Measure.Count($"min(term){only}"),
            (Aggregate.Max, false) => Measure.Count($"max(term){only}"),
            (Aggregate.Min, true) => Measure.Exact($"{Dialect.Min(term)}{only}", Dialect),
            (Aggregate.Max, true) => Measure.Exact($"{Dialect.Max(term)}{only}", Dialect),
            _ => throw new UnreachableException(),
        };
    }

    public Sql WholeDays(WindowPlan window, int side)
    {
        var count = Sql.Raw(_ofValues ? "value_count" : "occurrences");
        var columns = Columns(side, $"day", count, $"value_sum", $"value_min", $"value_max");
        return $"""
            SELECT {columns} FROM {context.Tables.Daily}
            WHERE {HasMetric} AND day >= {window.FromDay} AND day < {window.UntilDay}
            {Sql.Raw(_ofValues ? " AND value_count > 0" : "")}{context.Restriction}
            """;
    }

    /// <summary>The aggregate over the days <c>[fromDay, untilDay)</c>, for the row called <c>totals</c>.</summary>
    public Sql InTotals(IRunningTotals totals, int fromDay, int untilDay) => CountsDays
        ? totals.ActiveDays(Sql.Value(fromDay), Sql.Value(untilDay))
        : totals.Occurrences(Sql.Value(fromDay), Sql.Value(untilDay));

    /// <summary>What a part-day adds to that. Raw facts are read only if the row was active on that day.</summary>
    public Sql LookedUp(IRunningTotals totals, PartDay part)
    {
        // IS TRUE keeps a test from an index, so that the planner has only the subject's own to choose.
        var (from, until, wholeDay) = (Sql.Value(part.From), Sql.Value(part.Until), InTotals(totals, part.Day, part.Day + 1));
        var raw = source.Kind == SourceKind.SessionCount
            ? (Sql)$"""
                {context.Tables.Sessions} WHERE model = {context.Model.Id} AND ended_at >= {from}
                AND (started_at >= {from} AND started_at < {until}) IS TRUE
                """
            : (Sql)$"""
                {context.Tables.Events} WHERE at >= {from} AND at < {until} AND ({SourceRows.Matches(source, context)}) IS TRUE
                """;
        return $"""
            CASE WHEN {part.IsEmpty} OR NOT {totals.IsActiveOn(part.Day)} THEN 0
            WHEN {RawHorizon.HasDropped(part.Day, context)} THEN {wholeDay}
            ELSE (SELECT {Sql.Raw(CountsDays ? "least(count(*), 1)" : "count(*)")} FROM {raw} AND subject = totals.subject) END
            """;
    }

    // The leading parameter lets the planner drop an empty part, so one text serves whole days and instants alike.
    private Sql PartDay(PartDay part, int side)
    {
        var (tables, from, until) = (context.Tables, Sql.Value(part.From), Sql.Value(part.Until));
        var (table, condition) = source.Kind switch
        {
            SourceKind.SessionCount => (
                tables.Sessions,
                (Sql)$"model = {context.Model.Id} AND started_at >= {from} AND started_at < {until}"),
            SourceKind.EventValue => (tables.Events, (Sql)$"{HasMetric} AND at >= {from} AND at < {until} AND value IS NOT NULL"),
            _ => (tables.Events, (Sql)$"{SourceRows.Matches(source, context)} AND at >= {from} AND at < {until}"),
        };
        return $"""
            SELECT {Grouped(side, Sql.Value(part.Day), $"value")} FROM {table}
            WHERE {!part.IsEmpty} AND {condition}{context.Restriction} GROUP BY subject
            """;
    }

    // Where retention has dropped a part-day's events, its whole day counts. The statement reads the horizon itself, so it
    // holds however old this process's settings are, and however long ago the query was built.
    private Sql[] Edge(WindowPlan window, PartDay part, int side)
    {
        var wanted = Sql.Value(!part.IsEmpty);
        var dropped = RawHorizon.HasDropped(part.Day, context);
        var wholeDay = WholeDays(window with { FromDay = part.Day, UntilDay = part.Day + 1 }, side);
        return
        [
            $"SELECT * FROM ({PartDay(part, side)}) exact WHERE {wanted} AND NOT {dropped}",
            $"SELECT * FROM ({wholeDay}) widened WHERE {wanted} AND {dropped}",
        ];
    }

    private Sql Recorded(WindowPlan window, int side) => $"""
        SELECT {Grouped(side, $"day", $"number")} FROM {context.Tables.AttributeHistory}
        WHERE {HasMetric} AND at >= {window.From} AND at < {window.Until} AND number IS NOT NULL{context.Restriction}
        GROUP BY subject, day
        """;

    // A row for each event. Sums and extremes pass over nulls, which saves reading a property twice.
    private Sql Events(WindowPlan window, int side)
    {
        var value = source.Property is { } path ? Dialect.Properties.Number(PropertyPath.Keys(path)) : Sql.Raw("value");
        var day = IsDated ? Dialect.DayOf($"at", context.Calendar, window.FirstDay, window.UntilDay) : Sql.Empty;
        var skipsNulls = aggregate is Aggregate.Sum or Aggregate.Min or Aggregate.Max;
        var columns = Terms(side, day, $"1", value, value, value);
        var rows = SourceRows.Raw(columns, source, window.From, window.Until, context);
        return !_ofValues || skipsNulls ? rows : (Sql)$"{rows} AND {value} IS NOT NULL";
    }

    private Sql Grouped(int side, Sql day, Sql value) =>
        Columns(side, day, $"CAST(count(*) AS integer)", Dialect.Sum(value), Dialect.Min(value), Dialect.Max(value));

    private Sql Columns(int side, Sql day, Sql count, Sql sum, Sql min, Sql max) =>
        $"subject, {Terms(side, day, count, sum, min, max)}";

    private Sql Terms(int side, Sql day, Sql count, Sql sum, Sql min, Sql max)
    {
        var one = Sql.Raw("1");
        var term = (aggregate, _ofValues) switch
        {
            (Aggregate.ActiveDays, _) => one,
            (Aggregate.Count, _) or (_, false) => count,
            (Aggregate.Min, _) => min,
            (Aggregate.Max, _) => max,
            _ => sum,
        };
        Sql columns = $"{Side(side)} AS side, {term} AS term, {(_ofValues ? count : one)} AS weight";
        return IsDated ? (Sql)$"{columns}, {day} AS day" : columns;
    }
}

using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Habits, and pauses in them.</summary>
internal static class LifecycleQuery
{
    public static SubjectSet For(RegularNode node, TranslationContext context) => new(
        $"SELECT subject FROM (\n{KeptPeriods(node, context)}\n) periods GROUP BY subject HAVING count(*) >= {node.Periods}",
        MatchesInside: true);

    public static SubjectSet For(PauseNode node, TranslationContext context)
    {
        var (some, none) = (new NumberTest(NumberOperator.GreaterThan, 0), new NumberTest(NumberOperator.EqualTo, 0));
        return new(
            WindowedQuery.Query(
                new(node.Source, Aggregate.Count, context),
                [.. node.Windows().Select(window => WindowPlan.For(window, context))],
                counts => Sql.Join(" AND ", counts.Select((count, side) => count.Passes(side == 1 ? none : some))),
                context),
            MatchesInside: true);
    }

    /// <summary>The first day of each period, from the earliest on. The last period ends with today.</summary>
    public static int[] Starts(RegularNode node, Instant now, DayCalendar calendar)
    {
        var today = calendar.DayOf(now);
        return
        [
            .. Enumerable.Range(1, node.OfLast).Reverse().Select(back => 1 + node.Interval switch
            {
                StickleInterval.Day => today - back,
                StickleInterval.Week => today - (7 * back),
                _ => DayCalendar.NumberOf(DayCalendar.DateOf(today).AddMonths(-back)),
            }),
        ];
    }

    /// <summary>A row for each subject and period with enough occurrences.</summary>
    public static Sql KeptPeriods(RegularNode node, TranslationContext context)
    {
        var (calendar, now) = (context.Calendar, context.Now);
        var starts = Starts(node, now, calendar);
        var window = WindowPlan.For(calendar.StartOf(starts[0]), now.Next, calendar);
        var days = Pool.Rows(
            context,
            $"side, term, weight, day",
            part => Sql.UnionAll(new DayRows(node.Source, Aggregate.Count, part) { IsDated = true }.Of(window, 0)));
        return $"""
            SELECT subject FROM (
            {days}
            ) days GROUP BY subject, {context.Dialect.PeriodOf($"day", starts, calendar.DayOf(now))}
            HAVING sum(term) >= {node.Times}
            """;
    }
}

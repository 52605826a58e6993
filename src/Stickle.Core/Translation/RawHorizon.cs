using Stickle.Filters;
using Stickle.Hosting;
using Stickle.Schema;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Refuses a condition that needs raw events from before the first day that retention keeps.</summary>
internal static class RawHorizon
{
    /// <summary>The stored horizon, or the one that the options will move it to.</summary>
    public static int? Of(StickleRuntime runtime, DatabaseSettings settings)
    {
        var retention = runtime.Options.Retention;
        var kept = new[] { retention.RawEventDays, retention.RollupDays }.Min();
        var day = kept is null ? null : (long)settings.Calendar.DayOf(runtime.Now) - kept;
        return day > settings.Calendar.DayOf(Facts.FactRules.Earliest) && !(day < settings.RawFromDay)
            ? (int)day
            : settings.RawFromDay;
    }

    /// <summary>The first day of the leaf's raw events, or null if rollups can answer it.</summary>
    /// <exception cref="StickleInputException">That day is before the horizon.</exception>
    public static int? Check(FilterNode leaf, int? horizon, Instant now, DayCalendar calendar)
    {
        var day = EarliestNeeded(leaf, now, calendar) is { } from ? calendar.DayOf(from) : (int?)null;
        return day < horizon
            ? throw new StickleInputException(
                Message($"they are kept only from {IsoText.Format(DayCalendar.DateOf(horizon.Value))}"))
            : day;
    }

    /// <summary>
    /// Checks the leaf now, and has the statement check it again: the horizon may have moved since this process read it, or
    /// move before the query runs.
    /// </summary>
    public static SubjectSet Guard(SubjectSet set, FilterNode leaf, TranslationContext context) =>
        Check(leaf, context.RawFromDay, context.Now, context.Calendar) is not { } day ? set : set with
        {
            Query = context.Dialect.FailingIf(
                $"SELECT 1 FROM {context.Storage.Tables.Settings} WHERE raw_from_day > {day}",
                Sql.Value(Message("the earliest have been deleted")),
                set.Query),
        };

    private static string Message(string reason) =>
        $"This filter reaches past raw retention: it needs raw events, and {reason}. Properties, path prefixes and sequences "
        + "need a window within Stickle:Retention:RawEventDays.";

    private static Instant? EarliestNeeded(FilterNode leaf, Instant now, DayCalendar calendar)
    {
        return leaf switch
        {
            AggregateNode { Source.NeedsRawEvents: true } node => Start(node.During),
            DeltaNode { Source.NeedsRawEvents: true } node => Instant.Earlier(Start(node.CompareTo), Start(node.During)),
            SequenceNode node => Start(node.During),
            UnfollowedNode node => Start(node.During),
            PauseNode { Source.NeedsRawEvents: true } node => Start(node.Windows()[0]),
            RegularNode { Source.NeedsRawEvents: true } node => calendar.StartOf(LifecycleQuery.Starts(node, now, calendar)[0]),
            SeenNode { Source.NeedsRawEvents: true, Seen: Seen.FirstSeen } => Instant.Min,
            SeenNode { Source.NeedsRawEvents: true } node => SeenQuery.Range(node, now, calendar).From,
            _ => null,
        };

        Instant Start(Window window) => window.Start.Start(now, calendar);
    }

    /// <summary>
    /// Whether retention has dropped a day's events. Not <c>EXISTS</c>, which PostgreSQL turns into a join before it drops the
    /// branches that parameters switch off.
    /// </summary>
    public static Sql HasDropped(int day, TranslationContext context) =>
        $"coalesce((SELECT raw_from_day FROM {context.Storage.Tables.Settings}) > {day}, false)";
}

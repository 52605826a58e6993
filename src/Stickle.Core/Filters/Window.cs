using Stickle.Time;

namespace Stickle.Filters;

internal sealed record Window(StickleTime Start, StickleTime End)
{
    // The furthest time from now is before every fact, so TimeSpan.MaxValue can mean "ever".
    public static Window Last(TimeSpan span) => span >= TimeSpan.Zero
        ? new(
            StickleTime.Ago(span.Days < StickleTime.MaxDaysFromNow ? span : TimeSpan.FromDays(StickleTime.MaxDaysFromNow)),
            StickleTime.Now)
        : throw new StickleInputException($"InLast needs a length of time that is not negative, but got {span}.");

    public static StickleInputException Backwards(StickleTime start, StickleTime end) =>
        new($"The start {start} is after the end {end}. Give the earlier time first.");

    /// <summary>The half-open range of instants. An end that is a day, or the relative now, lies inside it.</summary>
    public (Instant From, Instant Until) Resolve(Instant now, DayCalendar calendar)
    {
        var (from, afterEnd) = (Start.Start(now, calendar), End.End(now, calendar));
        if (from >= afterEnd)
        {
            // As of an earlier day, a window from a fixed time until now may not have begun.
            return Translation.Past.Current is not null && !Start.IsRelative && End.IsRelative
                ? (afterEnd, afterEnd)
                : throw Backwards(Start, End);
        }

        return (from, End.IsDay || End == StickleTime.Now ? afterEnd : End.Start(now, calendar));
    }
}

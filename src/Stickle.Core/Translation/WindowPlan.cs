using Stickle.Filters;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>The part of a window that lies within one day and is read from raw facts. It may be empty.</summary>
internal readonly record struct PartDay(int Day, Instant From, Instant Until)
{
    public bool IsEmpty => From >= Until;
}

/// <summary>A window cut into whole days, which rollups answer, and the part-days before and after them.</summary>
internal sealed record WindowPlan(Instant From, Instant Until, int FromDay, int UntilDay, PartDay Head, PartDay Tail)
{
    public int WholeDays => UntilDay - FromDay;

    /// <summary>The first day that the window touches.</summary>
    public int FirstDay => Head.IsEmpty ? FromDay : Head.Day;

    /// <summary>The last day that the window touches.</summary>
    public int LastDay => Tail.IsEmpty ? UntilDay - 1 : Tail.Day;

    public static WindowPlan For(Window window, TranslationContext context)
    {
        var (from, until) = window.Resolve(context.Now, context.Calendar);
        return For(from, until, context.Calendar);
    }

    public static WindowPlan For(Instant from, Instant until, DayCalendar calendar)
    {
        var fromDay = calendar.FirstDayFrom(from);
        var untilDay = Math.Max(fromDay, calendar.DayOf(until));
        return new(
            from,
            until,
            fromDay,
            untilDay,
            new(fromDay - 1, from, Instant.Earlier(until, calendar.StartOf(fromDay))),
            new(untilDay, calendar.StartOf(untilDay), until));
    }
}

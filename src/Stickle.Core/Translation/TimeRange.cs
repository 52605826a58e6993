using System.Diagnostics;
using Stickle.Filters;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Every test of a time is a half-open range of instants. For <c>NotEqualTo</c>, those that fail it.</summary>
internal static class TimeRange
{
    public static (Instant From, Instant Until) Of(TimeTest test, bool wholeDays, Instant now, DayCalendar calendar)
    {
        var (start, end) = Covered(test.Value);
        var (from, until) = test.Operator switch
        {
            TimeOperator.EqualTo or TimeOperator.NotEqualTo => (start, end),
            TimeOperator.Before => (Instant.Min, start),
            TimeOperator.After => (end, Instant.Max),
            TimeOperator.WillOccurBefore => (now.Next, start),
            TimeOperator.WillOccurAfter => (Instant.Later(now.Next, end), Instant.Max),
            TimeOperator.Between => (start, Covered(test.Upper).End),
            _ => throw new UnreachableException(),
        };
        return test.Operator == TimeOperator.Between && from >= until
            ? throw Window.Backwards(test.Value, test.Upper)
            : (from, until);

        (Instant Start, Instant End) Covered(StickleTime time) =>
            wholeDays && time.InstantAt(now) is { } at && calendar.DayOf(at) is var day
                ? (calendar.StartOf(day), calendar.StartOf(day + 1))
                : (time.Start(now, calendar), time.End(now, calendar));
    }
}

using System.Collections.Concurrent;

namespace Stickle.Time;

/// <summary>
/// The days of a time zone, numbered from 1970-01-01. Days are worked out here and never by the database, so both
/// databases agree whatever zone rules they ship.
/// </summary>
internal sealed class DayCalendar
{
    private const long Second = 1_000_000;
    private const long DayLength = 86_400 * Second;
    private static readonly int EpochDay = new DateOnly(1970, 1, 1).DayNumber;
    private static readonly ConcurrentDictionary<string, DayCalendar> Known = new();

    private readonly ConcurrentDictionary<int, Instant> _starts = new();

    private DayCalendar(TimeZoneInfo zone) => Zone = zone;

    public TimeZoneInfo Zone { get; }

    /// <summary>The IANA name, which every operating system can read back.</summary>
    public string Name =>
        !Zone.HasIanaId && Zone.Id != "UTC" && TimeZoneInfo.TryConvertWindowsIdToIanaId(Zone.Id, out var iana) ? iana : Zone.Id;

    public static DayCalendar For(string zone) => Known.GetOrAdd(zone, static name =>
        TimeZoneInfo.TryFindSystemTimeZoneById(name, out var found)
            ? new(found)
            : throw new StickleInputException($"'{name}' is not a time zone. Use an IANA name such as Europe/Paris."));

    public static int NumberOf(DateOnly date) => date.DayNumber - EpochDay;

    public static DateOnly DateOf(int day) => DateOnly.FromDayNumber(day + EpochDay);

    /// <summary>The day that holds the instant: the last one that starts at or before it.</summary>
    public int DayOf(Instant at)
    {
        var day = (int)Math.Floor((double)at.Microseconds / DayLength) + 1;
        while (StartOf(day) > at)
        {
            day--;
        }

        return day;
    }

    /// <summary>The first day that starts at or after the instant.</summary>
    public int FirstDayFrom(Instant at) => DayOf(new(at.Microseconds - 1)) + 1;

    /// <summary>
    /// The first instant at which the clock shows this day, also where a clock change skips or repeats midnight.
    /// </summary>
    public Instant StartOf(int day) => _starts.GetOrAdd(day, static (number, self) => self.FindStart(number), this);

    private Instant FindStart(int day)
    {
        var midnight = day * DayLength;
        var byEarlierOffset = midnight - OffsetAt(midnight - DayLength);
        var byLaterOffset = midnight - OffsetAt(midnight + DayLength);
        var (low, high) = (Math.Min(byEarlierOffset, byLaterOffset), Math.Max(byEarlierOffset, byLaterOffset));
        if (low + OffsetAt(low) >= midnight)
        {
            return new(low);
        }

        while (high - low > 1)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = middle + OffsetAt(middle) >= midnight ? (low, middle) : (middle, high);
        }

        return new(high);
    }

    // Asked at whole seconds, because .NET's rules end a period of summer time a millisecond early.
    private long OffsetAt(long microseconds)
    {
        var second = microseconds - (((microseconds % Second) + Second) % Second);
        return Zone.GetUtcOffset(new Instant(second).Utc).Ticks / TimeSpan.TicksPerMicrosecond;
    }
}

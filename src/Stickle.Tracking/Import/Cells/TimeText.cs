using System.Globalization;

namespace Stickle.Import;

/// <summary>A date or time as spelled, before its day and month order and its zone are known. The default is no time.</summary>
/// <param name="DayFirst">The reading as day/month, if there is one. A spelling that leaves no doubt has both readings.</param>
/// <param name="MonthFirst">The reading as month/day, if there is one.</param>
/// <param name="Offset">The offset from UTC, if the text gives one.</param>
/// <param name="HasClock">Whether a time of day follows the date.</param>
/// <param name="NeedsOrder">Whether the year could be the first number too, as in 16-03-05.</param>
internal readonly record struct TimeText(
    DateTime? DayFirst, DateTime? MonthFirst, TimeSpan? Offset, bool HasClock, bool NeedsOrder = false)
{
    public bool IsTime => DayFirst is not null || MonthFirst is not null;

    public bool IsAmbiguous => IsTime && (NeedsOrder || (Proves is null && DayFirst != MonthFirst));

    /// <summary>The one order that the spelling allows.</summary>
    public DateOrder? Proves =>
        NeedsOrder || DayFirst is null == MonthFirst is null ? null : DayFirst is null ? DateOrder.Mdy : DateOrder.Dmy;

    /// <summary>Reads the forms that nobody would take for a number.</summary>
    public static TimeText Read(string text) =>
        text.Length is < 6 or > 80 ? default : new TimeScanner(Cell.Narrow(text)).ReadTime();

    /// <summary>Reads a cell that is known to hold a time, so that bare digits are one too.</summary>
    public static TimeText ReadAny(string cell)
    {
        var spelled = Read(cell);
        if (spelled.IsTime)
        {
            return spelled;
        }

        // A spreadsheet or a data frame may have added decimals, with either mark.
        var text = Cell.Narrow(cell).AsSpan();
        var digits = text.IndexOfAny('.', ',') is >= 0 and var mark ? mark : text.Length;
        var fraction = 0m;
        if (!long.TryParse(text[..digits], NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
            || (digits < text.Length && !decimal.TryParse(
                $"0.{text[(digits + 1)..]}", NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out fraction)))
        {
            return default;
        }

        var format = digits switch { 8 => "yyyyMMdd", 12 => "yyyyMMddHHmm", 14 => "yyyyMMddHHmmss", _ => null };
        if (format is not null && fraction == 0 && (text.StartsWith("19") || text.StartsWith("20"))
            && DateTime.TryParseExact(text[..digits], format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var compact))
        {
            return new TimeText(compact, compact, null, digits > 8);
        }

        var number = whole + fraction;
        return digits switch
        {
            5 when whole is >= 25_569 and < 73_051 => SpreadsheetDay(number),
            9 or 10 => Unix(number * TimeSpan.TicksPerSecond),
            12 or 13 => Unix(number * TimeSpan.TicksPerMillisecond),
            15 or 16 => Unix(number * TimeSpan.TicksPerMicrosecond),
            18 or 19 => Unix(number / TimeSpan.NanosecondsPerTick),
            _ => default,
        };
    }

    public DateTime? With(DateOrder order) => order == DateOrder.Dmy ? DayFirst : MonthFirst;

    /// <summary>
    /// The instant of a reading, in UTC and whole microseconds. A time that the clocks showed twice is the first one, and a
    /// time that they skipped is read as if they had not changed yet.
    /// </summary>
    public DateTime ToUtc(DateTime reading, TimeZoneInfo zone)
    {
        var ticks = reading.Ticks - (Offset ?? OffsetAt(reading, zone)).Ticks;
        return new DateTime(ticks - (ticks % TimeSpan.TicksPerMicrosecond), DateTimeKind.Utc);
    }

    private static TimeSpan OffsetAt(DateTime local, TimeZoneInfo zone)
    {
        var asUtc = DateTime.SpecifyKind(local, DateTimeKind.Utc);
        var (before, after) = (zone.GetUtcOffset(asUtc.AddDays(-1)), zone.GetUtcOffset(asUtc.AddDays(1)));
        return before != after && zone.GetUtcOffset(asUtc - before) != before && zone.GetUtcOffset(asUtc - after) == after
            ? after
            : before;
    }

    private static TimeText Unix(decimal ticks)
    {
        var time = DateTime.UnixEpoch.AddTicks((long)ticks);
        return new TimeText(time, time, TimeSpan.Zero, true);
    }

    // Days since the end of 1899, from 1970 to 2099. The decimals that a spreadsheet prints are good to the second.
    private static TimeText SpreadsheetDay(decimal days)
    {
        var time = new DateTime(1899, 12, 30).AddTicks((long)Math.Round(days * 86_400) * TimeSpan.TicksPerSecond);
        return new TimeText(time, time, null, days % 1 != 0);
    }
}

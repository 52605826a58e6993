using System.Globalization;
using System.Text.Json.Serialization;
using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Dashboard.Pages;

/// <summary>The days that a page shows: <c>?days=30</c>, <c>?days=all</c>, or <c>?from=…&amp;to=…</c>.</summary>
internal sealed record Period(DateOnly First, DateOnly Last, string? Preset, DateOnly? DataEnd, DateOnly Today)
{
    private const int MaxDays = 20_000;
    private const int QuietDays = 7;

    [JsonIgnore]
    public int FirstDay => DayCalendar.NumberOf(First);

    [JsonIgnore]
    public int LastDay => DayCalendar.NumberOf(Last);

    [JsonIgnore]
    public int Length => LastDay - FirstDay + 1;

    /// <summary>A number of days ends today, or where the data does if there has been none for a week.</summary>
    public static int EndOf(int lastWithData, int today) => lastWithData < today - QuietDays ? lastWithData : today;

    public static Period Of(HttpContext http, (int First, int Last) data, int today)
    {
        var end = EndOf(data.Last, today);
        var picked = http.Parameter("from") is not null || http.Parameter("to") is not null;
        var preset = picked ? null : http.Parameter("days") ?? "30";
        var (first, last) = preset switch
        {
            null => (Day("from") ?? data.First, Math.Min(Day("to") ?? end, today)),
            "all" => (Math.Clamp(data.First, end - MaxDays + 1, end), end),
            _ when int.TryParse(preset, NumberStyles.None, CultureInfo.InvariantCulture, out var days)
                && days is > 0 and <= MaxDays => (end - days + 1, end),
            _ => throw new StickleInputException($"'days' is 'all' or from 1 to {MaxDays}, not {StoredText.Quote(preset)}."),
        };
        if (first > last || last - first >= MaxDays)
        {
            throw new StickleInputException($"A period cannot start after its end or after today, or have over {MaxDays} days.");
        }

        var dataEnd = end < today ? DayCalendar.DateOf(end) : (DateOnly?)null;
        return new(DayCalendar.DateOf(first), DayCalendar.DateOf(last), preset, dataEnd, DayCalendar.DateOf(today));

        int? Day(string name) => http.Parameter(name) is not { } text ? null
            : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
                && date.Year >= 1900
                ? DayCalendar.NumberOf(date)
                : throw new StickleInputException($"'{name}' is a day such as 2026-03-31, not {StoredText.Quote(text)}.");
    }
}

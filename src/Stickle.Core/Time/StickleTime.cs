using System.Globalization;
using System.Text.RegularExpressions;
using Stickle.Facts;
using Stickle.Time;

namespace Stickle;

/// <summary>
/// A time as Stickle takes it: an instant, a whole day in the database's zone, or a distance from now. It converts
/// from <see cref="DateTimeOffset"/>, <see cref="DateTime"/> (UTC unless its kind is local), <see cref="DateOnly"/>
/// and text such as <c>"2026-03-01"</c>, <c>"2026-03-01T09:30:00Z"</c>, <c>"now"</c> or <c>"-30d"</c>.
/// </summary>
public readonly partial record struct StickleTime
{
    internal const int MaxDaysFromNow = 3_650_000;

    private static readonly (string Suffix, long Microseconds)[] Units =
        [("d", 86_400_000_000), ("h", 3_600_000_000), ("m", 60_000_000), ("s", 1_000_000)];

    private readonly Form _form;
    private readonly long _value;

    private StickleTime(Form form, long value) => (_form, _value) = (form, value);

    private enum Form
    {
        FromNow,
        Instant,
        Day,
    }

    /// <summary>The moment at which the filter is applied.</summary>
    public static StickleTime Now => default;

    internal bool IsDay => _form == Form.Day;

    internal bool IsRelative => _form == Form.FromNow;

    /// <summary>An instant.</summary>
    public static implicit operator StickleTime(DateTimeOffset time) => new(Form.Instant, Instant.From(time).Microseconds);

    /// <summary>An instant, which is UTC unless its kind is local.</summary>
    public static implicit operator StickleTime(DateTime time) => new(Form.Instant, Instant.From(time).Microseconds);

    /// <summary>A whole day in the database's zone.</summary>
    public static implicit operator StickleTime(DateOnly date) => new(Form.Day, DayCalendar.NumberOf(date));

    /// <inheritdoc cref="Parse"/>
    public static implicit operator StickleTime(string text) => Parse(text);

    /// <summary>This long before the moment at which the filter is applied.</summary>
    public static StickleTime Ago(TimeSpan span) => FromNow(-(decimal)(span.Ticks / TimeSpan.TicksPerMicrosecond));

    /// <summary>Reads a date, an ISO instant, <c>now</c>, or an offset in <c>s</c>, <c>m</c>, <c>h</c> or <c>d</c>.</summary>
    /// <exception cref="StickleInputException">The text is none of these.</exception>
    public static StickleTime Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text == "now")
        {
            return Now;
        }

        if (Offset().Match(text) is { Success: true, Groups: var parts })
        {
            var unit = Units.First(known => known.Suffix == parts["unit"].Value);
            return FromNow(decimal.Parse(parts["amount"].ValueSpan, CultureInfo.InvariantCulture) * unit.Microseconds);
        }

        return IsoText.Date(text) is { } date ? date
            : IsoText.DateAndTime(text) is { } instant ? new StickleTime(Form.Instant, instant.Microseconds)
            : throw new StickleInputException(
                $"{StoredText.Quote(text)} is not a time. Use a date (2026-03-01), an instant (2026-03-01T09:30:00Z), " +
                "now, or an offset such as -30d, -12h or -15m.");
    }

    /// <summary>The text that <see cref="Parse"/> reads back.</summary>
    public override string ToString()
    {
        var value = _value;
        var unit = Units.FirstOrDefault(known => value % known.Microseconds == 0, Units[^1]);
        return _form switch
        {
            Form.Day => IsoText.Format(DayCalendar.DateOf((int)value)),
            Form.Instant => new Instant(value).ToString(),
            _ when value == 0 => "now",
            _ => ((decimal)value / unit.Microseconds).ToString("+0.######;-0.######", CultureInfo.InvariantCulture) + unit.Suffix,
        };
    }

    /// <summary>Reads an offset with no sign, such as <c>7d</c>, as a length of time. Null for any other text.</summary>
    internal static TimeSpan? LengthOf(string text) =>
        Offset().Match(text) is { Success: true, Groups: var parts } && char.IsAsciiDigit(text[0])
        && decimal.Parse(parts["amount"].ValueSpan, CultureInfo.InvariantCulture)
            * Units.First(known => known.Suffix == parts["unit"].Value).Microseconds is var microseconds
            ? new TimeSpan((long)Math.Min(microseconds * TimeSpan.TicksPerMicrosecond, long.MaxValue))
            : null;

    /// <summary>The text that <see cref="LengthOf"/> reads back.</summary>
    internal static string TextOf(TimeSpan length) => Ago(length).ToString().TrimStart('-');

    /// <summary>The instant, unless this is a whole day.</summary>
    internal Instant? InstantAt(Instant now) => _form switch
    {
        Form.Day => null,
        Form.Instant => new(_value),
        _ => new(now.Microseconds + _value),
    };

    /// <summary>The first instant that this time covers.</summary>
    internal Instant Start(Instant now, DayCalendar calendar) => InstantAt(now) ?? calendar.StartOf((int)_value);

    /// <summary>The first instant after those that this time covers.</summary>
    internal Instant End(Instant now, DayCalendar calendar) => InstantAt(now)?.Next ?? calendar.StartOf((int)_value + 1);

    private static StickleTime FromNow(decimal microseconds) => Math.Abs(microseconds) / Units[0].Microseconds <= MaxDaysFromNow
        ? new(Form.FromNow, (long)microseconds)
        : throw new StickleInputException($"A time may be at most {MaxDaysFromNow} days from now.");

    [GeneratedRegex(@"^(?<amount>[+-]?[0-9]{1,12}(\.[0-9]{1,6})?)(?<unit>[smhd])\z")]
    private static partial Regex Offset();
}

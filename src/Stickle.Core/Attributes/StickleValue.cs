using Stickle.Facts;
using Stickle.Time;

namespace Stickle;

/// <summary>An attribute's value. It is stored as text, and is also a number, a boolean or a time if it reads as one.</summary>
public sealed record StickleValue
{
    private readonly AttributeValue _value;

    /// <summary>Reads text as Stickle does, which serves to test a listener.</summary>
    /// <exception cref="StickleInputException">The text is longer than a value may be.</exception>
    public StickleValue(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        _value = AttributeValue.From(text);
    }

    /// <summary>The value as it is stored. An enum is its member's name.</summary>
    public string Text => _value.Text!;

    /// <summary>The number that it reads as, if any.</summary>
    public decimal? Number => _value.Number;

    /// <summary>The boolean that it reads as, if any.</summary>
    public bool? Boolean => _value.Boolean;

    /// <summary>The date that it reads as, if it is one with no time of day.</summary>
    public DateOnly? Date => _value.Date is { } day ? DayCalendar.DateOf(day) : null;

    /// <summary>The instant that it reads as, in UTC, if it has a time of day.</summary>
    public DateTimeOffset? Instant => _value.Instant is { } instant ? new DateTimeOffset(instant.Utc) : null;

    /// <inheritdoc cref="Text"/>
    public override string ToString() => Text;

    internal static StickleValue? Of(string? text) => text is null ? null : new(text);
}

using System.Globalization;
using System.Text.Json;
using Stickle.Time;

namespace Stickle.Facts;

/// <summary>
/// A value as text, with whatever that text reads as. It is read once, here, so the databases never cast and
/// <c>10</c> and <c>"10"</c> cannot differ.
/// </summary>
internal sealed record AttributeValue(string? Text, decimal? Number, bool? Boolean, Instant? Instant, int? Date)
{
    public const int MaxLength = 16_384;

    public static AttributeValue Null { get; } = new(null, null, null, null, null);

    public string? Folded => Text is null ? null : StoredText.Fold(Text);

    public static AttributeValue From(object? value) => TextOf(value) is { } text ? Read(text) : Null;

    /// <summary>The shortest text of a number: 49.90 is <c>49.9</c>.</summary>
    public static string Format(decimal number) =>
        number.ToString("0.############################", CultureInfo.InvariantCulture);

    private static AttributeValue Read(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new StickleInputException($"An attribute value may have {MaxLength} characters; this one has {text.Length}.")
            {
                Reason = Operations.RejectReason.TooLarge,
            };
        }

        return Parse(StoredText.Clean(text));
    }

    /// <summary>Reads clean text of any length.</summary>
    public static AttributeValue Parse(string text)
    {
        var bare = text.AsSpan().Trim();
        return new(
            text,
            decimal.TryParse(bare, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null,
            bool.TryParse(bare, out var boolean) ? boolean : null,
            IsoText.DateAndTime(bare),
            IsoText.Date(bare) is { } date ? DayCalendar.NumberOf(date) : null);
    }

    private static string? TextOf(object? value) => value switch
    {
        null or DBNull => null,
        string text => text,
        char letter => letter.ToString(),
        bool boolean => boolean ? "true" : "false",
        decimal number => Format(number),
        DateTime time => Time.Instant.From(time).ToString(),
        DateTimeOffset time => Time.Instant.From(time).ToString(),
        DateOnly date => IsoText.Format(date),
        TimeOnly time => time.ToString("HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        JsonElement json => TextOf(json),
        IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
        _ => TextOf(EventProperties.ToElement(value)),
    };

    private static string? TextOf(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Null or JsonValueKind.Undefined => null,
        JsonValueKind.String => JsonElement.Parse(EventProperties.CleanEscapes(json.GetRawText())).GetString(),
        JsonValueKind.Number when json.TryGetDecimal(out var number) => Format(number),
        _ => json.GetRawText(),
    };
}

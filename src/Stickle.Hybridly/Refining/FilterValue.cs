using System.ComponentModel;
using System.Globalization;

namespace Stickle.Hybridly;

/// <summary>Reads the text of a filter or a key, whatever the server's culture and time zone.</summary>
internal static class FilterValue
{
    private const int MaxLength = 500;

    public static T Parse<T>(string text) => (T)Parse(text, typeof(T));

    public static T Single<T>(string[] texts)
    {
        if (!typeof(T).IsArray)
        {
            return texts is [var text] ? Parse<T>(text) : throw new FilterValueException("This filter takes one value.");
        }

        var type = typeof(T).GetElementType()!;
        var values = Array.CreateInstance(type, texts.Length);
        Array.Copy(Array.ConvertAll(texts, text => Parse(text, type)), values, texts.Length);
        return (T)(object)values;
    }

    /// <summary>The text that <see cref="Parse{T}"/> reads back.</summary>
    public static string Format(object? value) => value switch
    {
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        null or IConvertible or IFormattable => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        _ => TypeDescriptor.GetConverter(value).ConvertToInvariantString(value) ?? "",
    };

    private static object Parse(string text, Type type)
    {
        // PostgreSQL takes no NUL in text.
        if (text.Length > MaxLength || text.Contains('\0'))
        {
            throw new FilterValueException($"A value has up to {MaxLength} characters, none of them NUL.");
        }

        type = Nullable.GetUnderlyingType(type) ?? type;
        var converter = TypeDescriptor.GetConverter(type);
        if (!converter.CanConvertFrom(typeof(string)))
        {
            throw new InvalidOperationException($"{type} cannot be read from an address. Give it a TypeConverter.");
        }

        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        try
        {
            return type switch
            {
                _ when type == typeof(bool) && text is "0" or "1" => text == "1",
                _ when type == typeof(DateTime) => DateTime.Parse(text, CultureInfo.InvariantCulture, Utc),
                _ when type == typeof(DateTimeOffset) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, Utc),
                { IsEnum: true } =>
                    Enum.Parse(type, Array.Find(Enum.GetNames(type), name => Names.AreAlike(name, text)) ?? text, true),
                _ => converter.ConvertFromInvariantString(text) switch
                {
                    // SQLite has no NaN.
                    null or double.NaN or float.NaN => throw new FormatException(),
                    var value => value,
                },
            };
        }
        catch (Exception error) when (error is FormatException or ArgumentException or OverflowException)
        {
            throw new FilterValueException($"\"{text}\" is not a valid {type.Name}.");
        }
    }
}

internal sealed class FilterValueException(string message) : Exception(message);

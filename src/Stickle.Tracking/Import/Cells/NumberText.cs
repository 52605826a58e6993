using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Stickle.Import;

/// <summary>What a cell is worth if its decimal mark is a point, and if it is a comma. The default is no number.</summary>
/// <param name="Point">The value with a decimal point, if the spelling allows that.</param>
/// <param name="Comma">The value with a decimal comma, if the spelling allows that.</param>
/// <param name="Currency">The sign or code beside the number.</param>
/// <param name="IsCode">The spelling matters, as in a postcode, a phone number or an address of a host.</param>
internal readonly partial record struct NumberText(decimal? Point, decimal? Comma, string? Currency, bool IsCode)
{
    private const int MaxLength = 64;
    private const string Money =
        @"[A-Z]{0,2}\p{Sc}|[Kk]r\.?|zł|Kč|Ft|Rs\.?|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|ZAR";

    private static readonly SearchValues<char> DigitsAndMarks = SearchValues.Create("0123456789.,");

    public bool IsNumber => Point is not null || Comma is not null;

    public bool IsAmbiguous => Point is { } point && Comma is { } comma && point != comma;

    /// <summary>The one mark that the spelling allows.</summary>
    public DecimalMark? Proves => Point is null == Comma is null ? null : Point is null ? DecimalMark.Comma : DecimalMark.Point;

    public static bool HasOnlyDigitsAndMarks(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(DigitsAndMarks);

    public static NumberText Read(Cell cell) => cell.Kind switch
    {
        CellKind.JsonNumber when decimal.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) =>
            new NumberText(value, value, null, false),
        CellKind.Untyped or CellKind.JsonString when cell.Text is { Length: <= MaxLength } text => Read(Cell.Narrow(text)),
        _ => default,
    };

    /// <summary>The digits of a value, the same for 12, 12.0 and 1.2E+1.</summary>
    public static string Canonical(decimal value)
    {
        var text = value.ToString(CultureInfo.InvariantCulture);
        return value == 0 ? "0" : value.Scale == 0 ? text : text.TrimEnd('0').TrimEnd('.');
    }

    public decimal? With(DecimalMark mark) => mark == DecimalMark.Point ? Point : Comma;

    private static NumberText Read(string text)
    {
        var minus = text[0] == '-';
        var unsigned = text.AsSpan(minus ? 1 : 0);
        if (HasOnlyDigitsAndMarks(unsigned))
        {
            return Read(unsigned, "", minus, null, false);
        }

        if (!Decorated().IsMatch(text))
        {
            return default;
        }

        var groups = Decorated().Match(text).Groups;
        var (signs, money, exponent) = (groups["sign"].Captures, groups["money"].Captures, groups["exponent"].Value);
        var bracketed = groups["open"].Success;
        if (bracketed != groups["close"].Success || signs.Count + (bracketed ? 1 : 0) > 1 || money.Count > 1)
        {
            return default;
        }

        var digits = groups["digits"].ValueSpan;
        var plus = signs is [{ Value: "+" }];
        var isCode = !digits.ContainsAny('.', ',') && money.Count == 0 && (plus || exponent is [_, >= '0' and <= '9', ..]);
        return Read(digits, exponent, bracketed || (signs.Count == 1 && !plus), money.Count == 1 ? money[0].Value : null, isCode);
    }

    private static NumberText Read(ReadOnlySpan<char> digits, string exponent, bool negative, string? currency, bool isCode)
    {
        var point = Value(digits, '.', exponent, negative);
        var comma = digits.ContainsAny('.', ',') ? Value(digits, ',', exponent, negative) : point;
        isCode |= digits is ['0', >= '0' and <= '9', ..] or [.., '.']
            || (digits.Length > 15 && !digits.ContainsAny('.', ','))
            || (point == 0 && digits.ContainsAnyInRange('1', '9'))
            || (digits.Count('.') == 3 && !digits.Contains(','));
        return new NumberText(point, comma, currency, isCode);
    }

    private static decimal? Value(ReadOnlySpan<char> digits, char mark, string exponent, bool negative)
    {
        var at = digits.IndexOf(mark);
        var whole = at < 0 ? digits : digits[..at];
        var decimals = at < 0 ? [] : digits[(at + 1)..];
        if (whole.Length + decimals.Length == 0 || decimals.ContainsAnyExceptInRange('0', '9') || !IsGrouped(whole, exponent))
        {
            return null;
        }

        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        foreach (var c in digits)
        {
            if (c == mark || char.IsAsciiDigit(c))
            {
                plain[length++] = c == mark ? '.' : c;
            }
        }

        exponent.CopyTo(plain[length..]);
        const NumberStyles Styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return decimal.TryParse(plain[..(length + exponent.Length)], Styles, CultureInfo.InvariantCulture, out var value)
            ? negative ? -value : value
            : null;
    }

    // One kind of separator and groups of three, or with commas the Indian 12,34,567.
    private static bool IsGrouped(ReadOnlySpan<char> whole, string exponent)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        var separator = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || exponent.Length > 0)
        {
            return false;
        }

        var rest = whole[(first + 1)..];
        var size = 0;
        foreach (var range in rest.Split(separator))
        {
            var group = rest[range];
            size = group.Length;
            if (group.ContainsAnyExceptInRange('0', '9') || !(size == 3 || (size == 2 && separator == ',' && first < 3)))
            {
                return false;
            }
        }

        return size == 3;
    }

    [GeneratedRegex(
        $@"^(?<open>\()?(?<sign>[-+−–])?\s?((?<money>{Money})\s*)?(?<open>\()?(?<sign>[-+−–])?" +
        @"(?<digits>[.,]?[0-9]([0-9.,'’ \u00A0\u2009\u202F]*[0-9])?)(?<exponent>[eE][-+]?[0-9]{1,3})?" +
        $@"(?<sign>[-−])?(\s*(?<money>{Money}))?(?<close>\))?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Decorated();
}

using System.Globalization;
using System.Numerics;
using Stickle.Facts;

namespace Stickle.Explaining;

/// <summary>An exact number, so that a verdict on a mean or a huge sum is the query's. The denominator is positive.</summary>
internal readonly record struct Fraction(BigInteger Numerator, BigInteger Denominator)
{
    private const int ShownPlaces = 6;

    public int Sign => Numerator.Sign;

    public Fraction Abs => new(BigInteger.Abs(Numerator), Denominator);

    /// <summary>The nearest decimal, or null past their range.</summary>
    public decimal? Nearest =>
        decimal.TryParse(Digits(28), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static implicit operator Fraction(decimal number) => Parse(AttributeValue.Format(number));

    public static Fraction operator -(Fraction left, Fraction right) =>
        new((left.Numerator * right.Denominator) - (right.Numerator * left.Denominator), left.Denominator * right.Denominator);

    /// <summary>Reads digits with an optional sign and point.</summary>
    public static Fraction Parse(string text)
    {
        var point = text.IndexOf('.', StringComparison.Ordinal);
        return new(
            BigInteger.Parse(point < 0 ? text : text.Remove(point, 1), CultureInfo.InvariantCulture),
            BigInteger.Pow(10, point < 0 ? 0 : text.Length - point - 1));
    }

    public Fraction Over(Fraction positive) => new(Numerator * positive.Denominator, Denominator * positive.Numerator);

    /// <summary>All of its digits where they end, and otherwise the first few after "about".</summary>
    public override string ToString() =>
        (Numerator * BigInteger.Pow(10, 28) % Denominator).IsZero ? Digits(28) : $"about {Digits(ShownPlaces)}";

    private string Digits(int places)
    {
        var units = ((2 * BigInteger.Abs(Numerator) * BigInteger.Pow(10, places)) + Denominator) / (2 * Denominator);
        var digits = units.ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return (Sign < 0 ? "-" : "") + digits.Insert(digits.Length - places, ".").TrimEnd('0').TrimEnd('.');
    }
}

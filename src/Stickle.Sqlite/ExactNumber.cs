using System.Globalization;
using System.Numerics;

namespace Stickle.Sqlite;

/// <summary>
/// A decimal of any size, like PostgreSQL's <c>numeric</c>. <see cref="decimal"/> would round the products that compare two
/// means.
/// </summary>
internal readonly struct ExactNumber(BigInteger units, int scale)
{
    private readonly BigInteger _units = units;
    private readonly int _scale = scale;

    public static ExactNumber Parse(string text)
    {
        var point = text.IndexOf('.', StringComparison.Ordinal);
        var digits = point < 0 ? text : text.Remove(point, 1);
        return new(
            long.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var small)
                ? small
                : BigInteger.Parse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture),
            point < 0 ? 0 : digits.Length - point);
    }

    public static ExactNumber operator +(ExactNumber left, ExactNumber right)
    {
        var scale = Math.Max(left._scale, right._scale);
        return new(left.UnitsAt(scale) + right.UnitsAt(scale), scale);
    }

    public static ExactNumber operator -(ExactNumber left, ExactNumber right) =>
        left + new ExactNumber(-right._units, right._scale);

    public static ExactNumber operator *(ExactNumber left, ExactNumber right) =>
        new(left._units * right._units, left._scale + right._scale);

    public int CompareTo(ExactNumber other) => (this - other)._units.Sign;

    /// <summary>The shortest text, so that equal numbers are equal text.</summary>
    public override string ToString()
    {
        var digits = BigInteger.Abs(_units).ToString(CultureInfo.InvariantCulture).PadLeft(_scale + 1, '0');
        var text = _scale == 0 ? digits : digits.Insert(digits.Length - _scale, ".").TrimEnd('0').TrimEnd('.');
        return _units.Sign < 0 ? "-" + text : text;
    }

    private BigInteger UnitsAt(int scale) => scale == _scale ? _units : _units * BigInteger.Pow(10, scale - _scale);
}

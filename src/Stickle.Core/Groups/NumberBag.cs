using System.Globalization;
using System.Numerics;

namespace Stickle.Groups;

/// <summary>
/// Numbers that come and go, and their aggregate. The total is exact, so a number that has left leaves no trace.
/// </summary>
internal sealed class NumberBag
{
    private const int Scale = 28;

    private readonly SortedSet<decimal> _distinct = [];
    private readonly Dictionary<decimal, int> _times = [];
    private BigInteger _units;
    private int _count;

    public MemberAggregate Aggregate => _count == 0 ? new(0, 0, null, null) : new(_count, Sum(), _distinct.Min, _distinct.Max);

    public void Add(decimal? number) => Change(number, 1);

    public void Remove(decimal? number) => Change(number, -1);

    private static BigInteger Units(decimal number) => BigInteger.Parse(
        number.ToString("F28", CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal),
        CultureInfo.InvariantCulture);

    private void Change(decimal? number, int by)
    {
        if (number is { } value)
        {
            (_count, _units, _times[value]) = (_count + by, _units + (by * Units(value)), _times.GetValueOrDefault(value) + by);
            _ = _times[value] > 0 ? _distinct.Add(value) : _distinct.Remove(value) && _times.Remove(value);
        }
    }

    private decimal Sum()
    {
        var digits = _units.ToString("D29", CultureInfo.InvariantCulture);
        return decimal.Parse(digits.Insert(digits.Length - Scale, ".").TrimEnd('0'), CultureInfo.InvariantCulture);
    }
}

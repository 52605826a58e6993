using System.Numerics;

namespace Stickle.Tests.Recount;

/// <summary>An exact fraction, so that the recount never rounds a mean.</summary>
internal readonly record struct Ratio(BigInteger Top, BigInteger Bottom)
{
    private static readonly BigInteger Places = BigInteger.Pow(10, 28);

    public int Sign => Top.Sign;

    public static implicit operator Ratio(decimal number)
    {
        var whole = decimal.Truncate(number);
        return new((new BigInteger(whole) * Places) + new BigInteger((number - whole) * 1e28m), Places);
    }

    public static Ratio operator -(Ratio left, Ratio right) =>
        new((left.Top * right.Bottom) - (right.Top * left.Bottom), left.Bottom * right.Bottom);

    public Ratio Over(int count) => new(Top, Bottom * count);

    public Ratio PercentOf(Ratio whole) => new(100 * Top * whole.Bottom, Bottom * whole.Top);

    public Ratio Size() => new(BigInteger.Abs(Top), Bottom);

    /// <summary>The fraction cut off after this many decimal places.</summary>
    public decimal Cut(int places) => (decimal)(Top * BigInteger.Pow(10, places) / Bottom) / (decimal)BigInteger.Pow(10, places);
}

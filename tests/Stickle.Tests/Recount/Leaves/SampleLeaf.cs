using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class SampleLeaf : LeafKind
{
    public override Question Ask(Random random, World world)
    {
        var (salt, percent) = (random.Pick("holdout", "É 😀", "a'b{0}"), random.Pick(0, 10, 33.333333m, 50, 50, 75.5m, 100));
        return new(Filter.Sample(percent, salt), new() { ["sample"] = salt, ["percent"] = percent }, subject =>
        {
            var hex = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes($"{salt}:{subject.KeyText}")));
            var draw = BigInteger.Parse("0" + hex[..16], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            return (double)draw / Math.Pow(2, 64) * 100 < (double)percent;
        });
    }
}

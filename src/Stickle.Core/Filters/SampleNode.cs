using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using Stickle.Models;

namespace Stickle.Filters;

/// <summary>
/// Those whose draw lies in the lowest part of its range. A draw is the first 64 bits of the SHA-256 of <c>salt:key</c>.
/// Running experiments depend on it, so it can never change.
/// </summary>
internal sealed record SampleNode(string Salt, decimal Percent) : FilterNode
{
    public decimal Percent { get; } = Percent is >= 0 and <= 100 && Percent == decimal.Round(Percent, 6)
        ? Percent
        : throw new StickleInputException(FormattableString.Invariant(
            $"A sample's percent lies from 0 to 100 and has up to six decimal places, which {Percent} does not."));

    public string Prefix => Salt + ":";

    /// <summary>The lowest draw that is left out.</summary>
    public BigInteger Limit => (new BigInteger(Percent * 1_000_000) << 64) / 100_000_000;

    public ulong DrawOf(object subject) =>
        BinaryPrimitives.ReadUInt64BigEndian(
            SHA256.HashData(Encoding.UTF8.GetBytes(Prefix + StoredModel.StoredKeyText(subject))));
}

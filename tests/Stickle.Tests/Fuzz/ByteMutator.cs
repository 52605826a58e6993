using Stickle.Tests.Recount;

namespace Stickle.Tests.Fuzz;

/// <summary>What a broken transfer or a careless editor does to bytes.</summary>
internal static class ByteMutator
{
    private static readonly byte[][] Pieces =
    [
        [0], [0xFF], [0xC3], [0xEF, 0xBB, 0xBF], [0xFF, 0xFE], [0xED, 0xA0, 0x80], [0x1F, 0x8B], [13, 10],
        .. "\"'\\,;\t|\n\r {}[]:#-.e0".Select(letter => new[] { (byte)letter }),
    ];

    public static byte[] Mutate(Random random, byte[] bytes)
    {
        var from = random.Next(bytes.Length + 1);
        var to = Math.Min(from + random.Pick(1, 1, 2, 8, 40), bytes.Length);
        return random.Next(6) switch
        {
            0 => bytes[..from],
            1 => [.. bytes[..from], .. bytes[to..]],
            2 => [.. bytes[..to], .. bytes[from..]],
            3 => [.. bytes[..from], .. bytes[from..to].Select(old => (byte)(old ^ (1 << random.Next(8)))), .. bytes[to..]],
            _ => [.. bytes[..from], .. random.Pick(Pieces), .. bytes[from..]],
        };
    }

    public static string Mutate(Random random, string text) =>
        System.Text.Encoding.UTF8.GetString(Mutate(random, System.Text.Encoding.UTF8.GetBytes(text)));
}

using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Stickle.Facts;

/// <summary>
/// Ids derived from names, so that no writer or filter has to look one up. They are stored: the hash can never change.
/// It is SHA-256 over each part's length and UTF-16 code units, little-endian.
/// </summary>
internal static class StableHash
{
    public static long Int64(params ReadOnlySpan<string> parts)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        Compute(parts, hash);
        return BinaryPrimitives.ReadInt64LittleEndian(hash);
    }

    public static Guid Uuid(params ReadOnlySpan<string> parts)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        Compute(parts, hash);
        return new(hash[..16], bigEndian: true);
    }

    private static void Compute(ReadOnlySpan<string> parts, Span<byte> hash)
    {
        var size = 0;
        foreach (var part in parts)
        {
            size += sizeof(int) + (part.Length * sizeof(char));
        }

        var bytes = size <= 1024 ? stackalloc byte[size] : new byte[size];
        var rest = bytes;
        foreach (var part in parts)
        {
            BinaryPrimitives.WriteInt32LittleEndian(rest, part.Length);
            rest = rest[sizeof(int)..];
            foreach (var unit in part)
            {
                BinaryPrimitives.WriteUInt16LittleEndian(rest, unit);
                rest = rest[sizeof(char)..];
            }
        }

        SHA256.HashData(bytes, hash);
    }
}

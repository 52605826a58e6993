using System.Buffers.Text;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace Stickle.Refine.Stabilizing;

/// <summary>
/// An id is "u." and then, in base64url, a checksum and the deflated state. It has no secret, so it outlives any key. The
/// checksum tells a damaged link from another filter; validation is what makes a forged one harmless.
/// </summary>
internal sealed class UrlEncodedStabilizer(RefineContext context) : IStabilizer
{
    private const string Prefix = "u.";
    private const int ChecksumSize = 4;

    public string Name => Stabilizers.UrlEncoded;

    public static string Encode(string state)
    {
        using var buffer = new MemoryStream();
        using (var deflate = new DeflateStream(buffer, CompressionLevel.SmallestSize))
        {
            deflate.Write(Encoding.UTF8.GetBytes(state));
        }

        var packed = buffer.ToArray();
        return Prefix + Base64Url.EncodeToString([.. Checksum(packed), .. packed]);
    }

    public Task<string> ToStableIdAsync(string state, CancellationToken cancellationToken) => Task.FromResult(Encode(state));

    public Task<string?> FromStableIdAsync(string id, CancellationToken cancellationToken)
    {
        try
        {
            return Task.FromResult(id.StartsWith(Prefix, StringComparison.Ordinal) ? Decode(id.AsSpan(Prefix.Length)) : null);
        }
        catch (Exception error) when (error is FormatException or InvalidDataException)
        {
            return Task.FromResult<string?>(null);
        }
    }

    private static ReadOnlySpan<byte> Checksum(ReadOnlySpan<byte> packed) => SHA256.HashData(packed).AsSpan(0, ChecksumSize);

    private string? Decode(ReadOnlySpan<char> text)
    {
        var bytes = Base64Url.DecodeFromChars(text);
        if (bytes.Length <= ChecksumSize || !bytes.AsSpan().StartsWith(Checksum(bytes.AsSpan(ChecksumSize))))
        {
            return null;
        }

        using var packed = new MemoryStream(bytes, ChecksumSize, bytes.Length - ChecksumSize);
        using var inflate = new DeflateStream(packed, CompressionMode.Decompress);
        using var state = new MemoryStream();
        Span<byte> block = stackalloc byte[2048];
        while (inflate.Read(block) is > 0 and var count)
        {
            state.Write(state.Length + count > context.Options.MaxBytes ? throw StableIds.TooLarge(context) : block[..count]);
        }

        return Encoding.UTF8.GetString(state.ToArray());
    }
}

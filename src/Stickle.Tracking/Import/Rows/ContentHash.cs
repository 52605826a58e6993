using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Stickle.Import;

/// <summary>Hashes a run of texts. Identities made from it are stored, so what it is fed, and how, can never change.</summary>
internal sealed class ContentHash
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    public void Start() => _bytes.ResetWrittenCount();

    public void Add(string? text)
    {
        Encoding.UTF8.GetBytes(text, _bytes);

        // No UTF-8 text holds this byte, so the parts cannot run into one another.
        _bytes.Write<byte>([0xFF]);
    }

    public void Add(long number)
    {
        BinaryPrimitives.WriteInt64BigEndian(_bytes.GetSpan(sizeof(long)), number);
        _bytes.Advance(sizeof(long));
    }

    public UInt128 Finish()
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(_bytes.WrittenSpan, hash);
        return BinaryPrimitives.ReadUInt128BigEndian(hash);
    }
}

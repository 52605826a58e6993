using System.Buffers.Binary;
using System.Text;
using Stickle.Time;

namespace Stickle.Import;

/// <summary>Packs rows into bytes whose plain order is by subject, then time, then content.</summary>
internal sealed class RowCodec : IDisposable
{
    private const byte IntegerKey = 1;
    private const byte GuidKey = 2;
    private const byte TextKey = 3;

    private readonly MemoryStream _bytes = new();
    private readonly BinaryWriter _writer;
    private readonly BinaryReader _reader;
    private readonly byte[] _lastKey = new byte[4096];
    private int _lastKeyLength;
    private object? _lastSubject;

    public RowCodec() => (_writer, _reader) = (new BinaryWriter(_bytes), new BinaryReader(_bytes));

    /// <summary>The bytes are valid until the next call.</summary>
    public ReadOnlySpan<byte> Pack(ImportRow row)
    {
        _bytes.SetLength(0);
        Span<byte> sixteen = stackalloc byte[16];
        switch (row.Subject)
        {
            case long number:
                _writer.Write(IntegerKey);
                WriteOrdered(number);
                break;
            case Guid guid:
                _writer.Write(GuidKey);
                guid.TryWriteBytes(sixteen, bigEndian: true, out _);
                _writer.Write(sixteen);
                break;
            default:
                // A key holds no NUL, so one can end it.
                _writer.Write(TextKey);
                _writer.Write(((string)row.Subject).AsSpan());
                _writer.Write((byte)0);
                break;
        }

        WriteOrdered(row.At.Microseconds);
        BinaryPrimitives.WriteUInt128BigEndian(sixteen, row.Content);
        _writer.Write(sixteen);
        _writer.Write7BitEncodedInt64(row.Line);
        _writer.Write(row.Value.HasValue);
        if (row.Value is { } value)
        {
            _writer.Write(value);
        }

        _writer.Write(row.Event ?? "");
        _writer.Write(row.Properties ?? "");
        _writer.Write(row.Group ?? "");
        _writer.Write7BitEncodedInt(row.Attributes.Length);
        foreach (var attribute in row.Attributes)
        {
            _writer.Write(attribute ?? "");
        }

        return _bytes.GetBuffer().AsSpan(0, (int)_bytes.Length);
    }

    public ImportRow Unpack(ReadOnlySpan<byte> packed)
    {
        var keyLength = packed[0] switch { IntegerKey => 9, GuidKey => 17, _ => packed.IndexOf((byte)0) + 1 };
        var subject = Subject(packed[..keyLength]);
        var at = new Instant(ReadOrdered(packed[keyLength..]));
        var content = BinaryPrimitives.ReadUInt128BigEndian(packed[(keyLength + 8)..]);
        _bytes.SetLength(0);
        _bytes.Write(packed[(keyLength + 24)..]);
        _bytes.Position = 0;
        var line = _reader.Read7BitEncodedInt64();
        decimal? value = _reader.ReadBoolean() ? _reader.ReadDecimal() : null;
        var (name, properties, group) = (ReadText(), ReadText(), ReadText());
        var attributes = _reader.Read7BitEncodedInt() is > 0 and var count ? new string?[count] : [];
        for (var i = 0; i < attributes.Length; i++)
        {
            attributes[i] = ReadText();
        }

        return new ImportRow(subject, at, content, line, name, value, properties, attributes, group);
    }

    public void Dispose()
    {
        _writer.Dispose();
        _reader.Dispose();
        _bytes.Dispose();
    }

    // A subject's rows come together and share one object.
    private object Subject(ReadOnlySpan<byte> key)
    {
        if (_lastSubject is null || !key.SequenceEqual(_lastKey.AsSpan(0, _lastKeyLength)))
        {
            key.CopyTo(_lastKey);
            _lastKeyLength = key.Length;
            _lastSubject = key[0] switch
            {
                IntegerKey => ReadOrdered(key[1..]),
                GuidKey => new Guid(key[1..], bigEndian: true),
                _ => Encoding.UTF8.GetString(key[1..^1]),
            };
        }

        return _lastSubject;
    }

    private string? ReadText() => _reader.ReadString() is { Length: > 0 } text ? text : null;

    // With its sign bit flipped and its high byte first, a number sorts as its bytes do.
    private void WriteOrdered(long number) => _writer.Write(BinaryPrimitives.ReverseEndianness(number ^ long.MinValue));

    private static long ReadOrdered(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt64BigEndian(bytes) ^ long.MinValue;
}

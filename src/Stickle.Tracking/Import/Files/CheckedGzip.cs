using System.IO.Compression;

namespace Stickle.Import;

/// <summary>
/// Decompresses gzip and refuses a file that was cut short, which <see cref="GZipStream"/> takes for a complete one.
/// A known member is appended to the input: its text comes out last only if every member before it ended properly.
/// </summary>
internal sealed class CheckedGzip : IDisposable
{
    private static readonly byte[] Seal = Guid.NewGuid().ToByteArray();
    private static readonly byte[] SealMember = Compress(Seal);

    private readonly GZipStream _gzip;
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    public CheckedGzip(Stream source)
    {
        var seal = new MemoryStream(SealMember);
        var input = new ForwardStream(into => source.Read(into) is > 0 and var count ? count : seal.Read(into));
        _gzip = new GZipStream(input, CompressionMode.Decompress);
    }

    public int Read(Span<byte> into)
    {
        while (_end - _start <= Seal.Length)
        {
            if (!Fill())
            {
                return _buffer.AsSpan(_start.._end).SequenceEqual(Seal) ? 0 : throw Damaged();
            }
        }

        var count = Math.Min(into.Length, _end - _start - Seal.Length);
        _buffer.AsSpan(_start, count).CopyTo(into);
        _start += count;
        return count;
    }

    public void Dispose() => _gzip.Dispose();

    private bool Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        try
        {
            var count = _gzip.Read(_buffer.AsSpan(_end));
            _end += count;
            return count > 0;
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    private static StickleInputException Damaged() =>
        new("The gzip file is damaged or cut short. Download or compress it again.");

    private static byte[] Compress(byte[] bytes)
    {
        using var output = new MemoryStream();
        using (var gzip = new GZipStream(output, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return output.ToArray();
    }
}

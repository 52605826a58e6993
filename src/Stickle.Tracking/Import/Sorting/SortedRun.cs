using System.Buffers.Binary;

namespace Stickle.Import;

/// <summary>Reads back one stretch of a scratch file: records in order, each after its length.</summary>
internal sealed class SortedRun(FileStream file, long start, long end)
{
    private byte[] _buffer = [];
    private long _position = start;
    private int _next;
    private int _filled;
    private int _length;

    public ReadOnlySpan<byte> Current => _buffer.AsSpan(_next - _length, _length);

    public bool MoveNext()
    {
        if (_next == _filled && _position == end)
        {
            return false;
        }

        Need(sizeof(int));
        _length = BinaryPrimitives.ReadInt32LittleEndian(_buffer.AsSpan(_next));
        Need(sizeof(int) + _length);
        _next += sizeof(int) + _length;
        return true;
    }

    private void Need(int count)
    {
        if (_filled - _next >= count)
        {
            return;
        }

        var rest = _buffer.AsSpan(_next.._filled);
        _buffer = _buffer.Length >= count ? _buffer : new byte[Math.Max(count, 1 << 16)];
        rest.CopyTo(_buffer);
        var free = _buffer.AsSpan(rest.Length, (int)Math.Min(_buffer.Length - rest.Length, end - _position));
        file.Position = _position;
        file.ReadExactly(free);
        (_next, _filled, _position) = (0, rest.Length + free.Length, _position + free.Length);
    }
}

namespace Stickle.Import;

/// <summary>
/// Cuts JSON text into its objects without holding more than one. They may be one to a line, the items of an array, or
/// printed over several lines each.
/// </summary>
/// <param name="text">UTF-8.</param>
/// <param name="onePerLine">Whether a line end ends a record, so that a broken one costs no others.</param>
internal sealed class JsonRecords(Stream text, bool onePerLine)
{
    private readonly byte[] _input = new byte[1 << 16];
    private byte[] _record = new byte[4096];
    private int _position;
    private int _available;
    private int _length;
    private long _line = 1;
    private int _previous;
    private bool _inArray;

    public long Line { get; private set; }

    /// <summary>Valid until the next read.</summary>
    public ReadOnlyMemory<byte> Record => _record.AsMemory(0, _length);

    public bool Read()
    {
        int next;
        while ((next = Next()) >= 0)
        {
            if (next is '/' or '#' or '`')
            {
                while (Next() is not (-1 or '\n' or '\r'))
                {
                }
            }
            else if (!onePerLine && next == (_inArray ? ']' : '['))
            {
                _inArray = !_inArray;
            }
            else if (next is > ' ' and not (',' or 0xEF or 0xBB or 0xBF))
            {
                Take(next);
                return true;
            }
        }

        return _inArray ? throw new StickleInputException("The JSON array is never closed: the file was cut short.") : false;
    }

    private void Take(int next)
    {
        (Line, _length) = (_line, 0);
        if (next != '{' && !onePerLine)
        {
            throw new StickleInputException($"Line {Line} has something other than a JSON object. Each row must be one: {{…}}.");
        }

        var (isObject, depth, quoted, escaped) = (next == '{', 0, false, false);
        for (; next >= 0 && !(onePerLine && next is '\n' or '\r'); next = Next())
        {
            if (_length == _record.Length)
            {
                Array.Resize(ref _record, _length < ImportLimits.RowBytes ? _length * 2 : throw ImportLimits.RowTooLong(Line));
            }

            _record[_length++] = (byte)next;
            if (quoted)
            {
                quoted = escaped || next != '"';
                escaped = !escaped && next == '\\';
            }
            else if (next == '"')
            {
                quoted = true;
            }
            else if (next is '{' or '}' && (depth += next == '{' ? 1 : -1) == 0 && isObject)
            {
                return;
            }
        }

        if (!onePerLine)
        {
            throw new StickleInputException(
                $"The JSON object on line {Line} is never closed. Close it, or export the file again.");
        }
    }

    private int Next()
    {
        if (_position == _available)
        {
            (_position, _available) = (0, text.Read(_input));
            if (_available == 0)
            {
                return -1;
            }
        }

        var next = _input[_position++];
        _line += next == '\r' || (next == '\n' && _previous != '\r') ? 1 : 0;
        return _previous = next;
    }
}

using System.Buffers;
using System.Text;

namespace Stickle.Import;

/// <summary>Counts, over a whole file, what tells UTF-8 from a code page.</summary>
internal sealed class ByteCensus
{
    private long _lineFeeds;
    private long _returns;
    private int _run;

    /// <summary>Valid UTF-8 characters outside ASCII.</summary>
    public long MultiByte { get; private set; }

    /// <summary>Sequences that UTF-8 does not allow.</summary>
    public long Invalid { get; private set; }

    public long FirstInvalidLine { get; private set; }

    /// <summary>Bytes outside ASCII.</summary>
    public long High { get; private set; }

    /// <summary>Bytes outside ASCII that stand in a run of three or more.</summary>
    public long InLongRuns { get; private set; }

    private long Line => Math.Max(_lineFeeds, _returns) + 1;

    public static ByteCensus Take(Stream bytes)
    {
        var census = new ByteCensus();
        var buffer = new byte[1 << 16];
        var (kept, unbroken, last) = (0, 0L, false);
        while (!last)
        {
            var length = kept + bytes.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, throwOnEndOfStream: false);
            var block = buffer.AsSpan(0, length);
            last = length < buffer.Length;

            // An endless row is refused here, without reading the rest. A JSON array may well be all on one line.
            unbroken = block.ContainsAny("\n\r}"u8) ? 0 : unbroken + length;
            if (unbroken > ImportLimits.RowBytes)
            {
                throw ImportLimits.RowTooLong(census.Line);
            }

            kept = census.Count(block, last);
            block[^kept..].CopyTo(buffer);
        }

        return census;
    }

    /// <summary>Returns how many bytes at the end are the start of a character that the next block completes.</summary>
    private int Count(ReadOnlySpan<byte> block, bool last)
    {
        while (!block.IsEmpty)
        {
            var ascii = block.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var found ? found : block.Length;
            if (ascii > 0)
            {
                _lineFeeds += block[..ascii].Count((byte)'\n');
                _returns += block[..ascii].Count((byte)'\r');
                _run = 0;
                block = block[ascii..];
                continue;
            }

            var status = Rune.DecodeFromUtf8(block, out _, out var length);
            if (status == OperationStatus.NeedMoreData && !last)
            {
                return block.Length;
            }

            if (status == OperationStatus.Done)
            {
                MultiByte++;
            }
            else if (Invalid++ == 0)
            {
                FirstInvalidLine = Line;
            }

            High += length;
            InLongRuns += _run >= 3 ? length : _run + length >= 3 ? _run + length : 0;
            _run += length;
            block = block[length..];
        }

        return 0;
    }
}

using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Stickle.Import;

/// <summary>
/// Orders any number of rows by subject, time and content in bounded memory: full buffers go to a scratch file as sorted
/// runs, which are merged on the way out. Identical rows end up side by side, so counting them takes no table, however
/// many rows one subject has. The database receives each subject once, in the order of its indexes.
/// </summary>
internal sealed class RowSorter(int bufferBytes = 32 * 1024 * 1024) : IDisposable
{
    private readonly RowCodec _codec = new();
    private readonly List<Entry> _entries = [];
    private readonly List<SortedRun> _runs = [];
    private byte[] _buffer = [];
    private int _used;
    private FileStream? _scratch;

    public long Count { get; private set; }

    public void Add(ImportRow row)
    {
        var packed = _codec.Pack(row);
        var size = sizeof(int) + packed.Length;
        if (_used > 0 && _used + size > bufferBytes)
        {
            Spill();
        }

        if (_used + size > _buffer.Length)
        {
            Array.Resize(ref _buffer, Math.Max(_used + size, (int)Math.Min(bufferBytes, _buffer.Length * 8L)));
        }

        BinaryPrimitives.WriteInt32LittleEndian(_buffer.AsSpan(_used), packed.Length);
        packed.CopyTo(_buffer.AsSpan(_used + sizeof(int)));
        _entries.Add(new Entry(BinaryPrimitives.ReadUInt64BigEndian(packed[1..]), _used + sizeof(int), packed.Length));
        _used += size;
        Count++;
    }

    /// <summary>Can be read once, after the last row was added.</summary>
    public IEnumerable<ImportRow> ReadSorted()
    {
        if (_scratch is null)
        {
            Sort();
            return _entries.Select(entry => _codec.Unpack(Bytes(entry)));
        }

        Spill();
        (_buffer, _entries.Capacity) = ([], 0);
        return Merge();
    }

    public void Dispose()
    {
        _scratch?.Dispose();
        _codec.Dispose();
    }

    private IEnumerable<ImportRow> Merge()
    {
        var heads = new PriorityQueue<SortedRun, SortedRun>(
            _runs.Where(run => run.MoveNext()).Select(run => (run, run)),
            Comparer<SortedRun>.Create((left, right) => left.Current.SequenceCompareTo(right.Current)));
        while (heads.TryDequeue(out var run, out _))
        {
            yield return _codec.Unpack(run.Current);
            if (run.MoveNext())
            {
                heads.Enqueue(run, run);
            }
        }
    }

    private void Spill()
    {
        Sort();
        _scratch ??= ScratchFile.Create();
        var start = _scratch.Position;
        foreach (var entry in _entries)
        {
            _scratch.Write(_buffer, entry.Offset - sizeof(int), entry.Length + sizeof(int));
        }

        _runs.Add(new SortedRun(_scratch, start, _scratch.Position));
        _entries.Clear();
        _used = 0;
    }

    private void Sort() => CollectionsMarshal.AsSpan(_entries).Sort((left, right) =>
        left.Prefix != right.Prefix ? left.Prefix.CompareTo(right.Prefix) : Bytes(left).SequenceCompareTo(Bytes(right)));

    private ReadOnlySpan<byte> Bytes(Entry entry) => _buffer.AsSpan(entry.Offset, entry.Length);

    // The prefix is the start of the key, after the byte for its type, and settles most comparisons without the buffer.
    private readonly record struct Entry(ulong Prefix, int Offset, int Length);
}

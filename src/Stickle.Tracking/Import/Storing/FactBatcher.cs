using System.Buffers.Binary;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Time;

namespace Stickle.Import;

/// <summary>Turns rows, in the order that <see cref="RowSorter"/> gives them, into batches of facts.</summary>
internal sealed class FactBatcher
{
    private const int MetricsKept = 10_000;

    private readonly StoredModel _model;
    private readonly (Instant At, long Sequence)? _snapshot;
    private readonly (Metric Metric, UInt128 Salt)[] _attributes;
    private readonly Dictionary<string, Metric> _events = [];
    private readonly ImportRow?[] _lastWithAttribute;
    private readonly HashSet<string> _groups = [];
    private ImportRow? _lastWithGroup;
    private ImportBatch _batch = new();

    /// <param name="model">The model of every subject.</param>
    /// <param name="roles">The file's columns.</param>
    /// <param name="now">The time of the attributes in a file that has no time column.</param>
    public FactBatcher(StoredModel model, ColumnRoles roles, Instant now)
    {
        _model = model;
        _snapshot = roles.Time is null ? (FactRules.Time(now), FactRules.NextSequence()) : null;
        _attributes = [.. roles.Attributes.Select(a => (FactRules.AttributeMetric(model, a.Name), Salt(a.Name)))];
        _lastWithAttribute = new ImportRow?[_attributes.Length];
    }

    /// <inheritdoc cref="Fact.Quiet"/>
    public bool Quiet { get; init; }

    public IEnumerable<ImportBatch> Batch(IEnumerable<ImportRow> sorted, int size)
    {
        var (previous, occurrence) = ((ImportRow?)null, 0UL);
        foreach (var row in sorted)
        {
            var sameSubject = row.Subject.Equals(previous?.Subject);
            if (!sameSubject)
            {
                FinishSubject();
            }

            // It ends early between two subjects, so that most batches share none and can be written at once.
            if (_batch.IsFull(sameSubject ? size : size - (size / 4)))
            {
                yield return _batch;
                _batch = new() { Continues = sameSubject };
            }

            occurrence = sameSubject && row.Content == previous!.Content ? occurrence + 1 : 0;
            Add(row, occurrence);
            previous = row;
        }

        FinishSubject();
        yield return _batch;
    }

    private void Add(ImportRow row, ulong occurrence)
    {
        _batch.Rows++;
        AddGroup(row);
        if (row.Event is { } name)
        {
            var fact = new EventFact(_model, row.Subject, EventMetric(name), row.At)
            {
                Value = row.Value,
                Properties = row.Properties,
                Identity = Identity(row.Content, occurrence),
                Quiet = Quiet,
            };
            _batch.Add(fact, row.Properties);
        }

        for (var i = 0; i < _attributes.Length; i++)
        {
            if (row.Attributes[i] is not null && _snapshot is not null)
            {
                _lastWithAttribute[i] = Later(_lastWithAttribute[i], row);
            }
            else if (row.Attributes[i] is { } text)
            {
                var identity = Identity(row.Content ^ _attributes[i].Salt, occurrence);
                _batch.Add(Attribute(row, i, row.At) with { Identity = identity }, text);
            }
        }
    }

    // A subject's rows come in order of time. A later one is a move, and several at one time are several memberships.
    private void AddGroup(ImportRow row)
    {
        if (row.Group is not { } group)
        {
            return;
        }

        if (row.At != _lastWithGroup?.At)
        {
            _groups.Clear();
        }

        _groups.Add(group);
        _lastWithGroup = row;
    }

    // A snapshot's values have no identity: going back to an earlier value says the same thing and is still news.
    private void FinishSubject()
    {
        for (var i = 0; i < _attributes.Length; i++)
        {
            if ((_lastWithAttribute[i], _snapshot) is ({ } row, var (at, sequence)))
            {
                _batch.Add(Attribute(row, i, at) with { Sequence = sequence }, row.Attributes[i]);
            }
        }

        if (_lastWithGroup is { } member)
        {
            _batch.Memberships.AddRange(_groups.Order(StringComparer.Ordinal).Select(group => (member.Subject, group)));
        }

        Array.Clear(_lastWithAttribute);
        _lastWithGroup = null;
    }

    private AttributeFact Attribute(ImportRow row, int index, Instant at) =>
        new(_model, row.Subject, _attributes[index].Metric, at, AttributeValue.From(row.Attributes[index])) { Quiet = Quiet };

    private Metric EventMetric(string name)
    {
        if (_events.Count == MetricsKept)
        {
            _events.Clear();
        }

        return _events.TryGetValue(name, out var metric) ? metric : _events[name] = FactRules.EventMetric(_model, name);
    }

    private static ImportRow Later(ImportRow? known, ImportRow row) =>
        known is not null && (known.At, known.Line).CompareTo((row.At, row.Line)) > 0 ? known : row;

    // Hashes lie so far apart that counting up from one never reaches another.
    private static Guid Identity(UInt128 content, ulong occurrence)
    {
        Span<byte> bytes = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128BigEndian(bytes, content + occurrence);
        return new(bytes, bigEndian: true);
    }

    private static UInt128 Salt(string attribute) =>
        BinaryPrimitives.ReadUInt128BigEndian(StableHash.Uuid("attribute", attribute).ToByteArray(bigEndian: true));
}

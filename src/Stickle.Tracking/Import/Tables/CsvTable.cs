using Stickle.Facts;

namespace Stickle.Import;

/// <summary>The rows below a CSV file's header.</summary>
internal sealed class CsvTable : ITable
{
    private readonly CsvLayout _layout;

    public CsvTable(CsvLayout layout)
    {
        _layout = layout;
        var taken = new HashSet<string>(StringComparer.Ordinal);
        Columns = [.. Enumerable.Range(0, layout.Width).Select(index =>
        {
            var name = Cell.Normalize(layout.Header?[index] ?? $"column_{index + 1}");
            var unique = name;
            for (var repeat = 2; !taken.Add(unique); repeat++)
            {
                unique = $"{name}_{repeat}";
            }

            return new Column(index, unique);
        })];
    }

    public IReadOnlyList<Column> Columns { get; }

    public char? Delimiter => _layout.Delimiter.Character;

    public IEnumerable<TableRow> Read(Stream text)
    {
        using var records = new CsvRecords(text, _layout.Delimiter);
        var cells = new Cell[Columns.Count];
        var fields = records.Fields;
        while (records.Read())
        {
            // Files joined end to end repeat their header.
            if (records.Line < _layout.FirstLine || IsHeader(fields))
            {
                continue;
            }

            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = new Cell(i < fields.Count ? fields[i] : null, CellKind.Untyped);
            }

            yield return new TableRow(records.Line, cells, records.Fault ?? WidthFault(fields));
        }
    }

    private bool IsHeader(List<string?> fields) =>
        _layout.Header is { } header && fields[0] == header[0] && fields.SequenceEqual(header);

    private string? WidthFault(List<string?> fields)
    {
        if (fields.Count == Columns.Count)
        {
            return null;
        }

        if (Delimiter == ' ')
        {
            return $"it has {fields.Count} cells, not {Columns.Count}, and spaces do not show which column each belongs to. " +
                "Quote a value that holds a space, and fill an empty cell with a word that you give to --missing.";
        }

        return fields.Skip(Columns.Count).FirstOrDefault(field => field is not null) is { } extra
            ? $"it has {fields.Count} cells, not {Columns.Count}; {StoredText.Quote(extra)} has no column. " +
                "Put quotes around a value that holds the delimiter."
            : null;
    }
}

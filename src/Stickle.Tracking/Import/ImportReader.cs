namespace Stickle.Import;

/// <summary>
/// Reads a file twice. The survey finds the columns and how each is spelled, which only the whole file can settle; then
/// <see cref="ReadRows"/> checks and yields the rows.
/// </summary>
internal sealed class ImportReader
{
    private const int ReasonsKept = 10;
    private const int RowsBetweenReports = 4096;

    private readonly ImportFile _file;
    private readonly ImportOptions _options;
    private readonly ImportTarget _target;
    private readonly IProgress<ImportProgress>? _progress;
    private readonly FileEncoding _encoding;
    private readonly ITable _table;
    private readonly ImportNotes _notes = new();
    private readonly List<string> _reasons = [];
    private long _rows;
    private long _withoutId;
    private long _invalid;

    private ImportReader(ImportFile file, ImportOptions options, ImportTarget target, IProgress<ImportProgress>? progress)
    {
        (_file, _options, _target, _progress) = (file, options, target, progress);
        _encoding = FileEncoding.Detect(file, options.Encoding);
        if (_encoding.Note is { } note)
        {
            _notes.Add(note);
        }

        _table = OpenTable();
        Roles = FindRoles();
        _notes.AddFor(Roles);
    }

    public ColumnRoles Roles { get; }

    /// <summary>The figures for the rows read so far.</summary>
    public ImportReport Report => new()
    {
        RowsRead = _rows,
        RowsWithoutId = _withoutId,
        InvalidRows = _invalid,
        InvalidReasons = _reasons,
        Columns = Roles.Describe(),
        Notes = _notes.All,
    };

    public static ImportReader Survey(
        ImportFile file, ImportOptions options, ImportTarget target, IProgress<ImportProgress>? progress) =>
        options is { Event: not null, EventName: not null }
            ? throw new StickleInputException("Pass --event for a column of names or --event-name for one name, not both.")
            : new ImportReader(file, options, target, progress);

    public IEnumerable<ImportRow> ReadRows()
    {
        using var parser = new RowParser(_table, Roles, _options, _target);
        foreach (var row in Pass(ImportStage.Checking))
        {
            _rows++;
            if (Parse(parser, row) is { } parsed)
            {
                _notes.SeeEvent(parsed.Event);
                yield return parsed;
            }
        }
    }

    private ImportRow? Parse(RowParser parser, TableRow row)
    {
        try
        {
            var parsed = parser.Parse(row);
            _withoutId += parsed is null ? 1 : 0;
            return parsed;
        }
        catch (BadRowException bad) when (_options.SkipInvalid)
        {
            if (_invalid++ < ReasonsKept)
            {
                _reasons.Add(bad.Message);
            }

            return null;
        }
        catch (BadRowException bad)
        {
            throw new StickleInputException($"{bad.Message} Nothing was stored. Correct the row, or pass --skip-invalid.");
        }
    }

    private ITable OpenTable()
    {
        var head = new byte[ImportLimits.RowBytes + 1];
        Array.Resize(ref head, _file.ReadText(_encoding).ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        string?[] roles = [_options.Id, _options.Time, _options.Event, _options.Value, _options.Group, .. _options.Attributes];
        var asked = roles.OfType<string>().ToList();
        if (JsonTable.Detect(head, asked) is { } json)
        {
            return json;
        }

        var names = ObviousColumns.All(_target.Model);
        names.UnionWith(asked.Where(name => !name.All(char.IsAsciiDigit)).Select(Column.KeyOf));
        var layout = CsvLayout.Detect(head, _options, names);
        if (layout.HasTitle)
        {
            _notes.Add($"The table starts on line {layout.FirstLine}; what is above it was passed over.");
        }

        return new CsvTable(layout);
    }

    private ColumnRoles FindRoles()
    {
        var (rows, firstFault) = (0L, (string?)null);
        foreach (var row in Pass(ImportStage.Surveying))
        {
            firstFault ??= row.Fault is null ? null : $"Line {row.Line}: {row.Fault}";
            for (var i = 0; row.Fault is null && i < _table.Columns.Count; i++)
            {
                _table.Columns[i].Profile.Add(row.Cells[i], row.Line);
            }

            // A mistyped option should not have to wait for the end of a long file.
            if (++rows == RowsBetweenReports && _table is CsvTable)
            {
                _ = new ColumnRoles(_table.Columns, _options, _target.Model);
            }
        }

        if (_table.Columns.Count == 0)
        {
            throw new StickleInputException(firstFault ?? "The file is empty. Check the export that made it.");
        }

        return new ColumnRoles(_table.Columns, _options, _target.Model);
    }

    private IEnumerable<TableRow> Pass(ImportStage stage)
    {
        var missing = _options.Missing.Select(text => text.Trim()).ToHashSet(StringComparer.Ordinal);
        var rows = 0L;
        foreach (var row in _table.Read(_file.ReadText(_encoding)))
        {
            for (var i = 0; missing.Count > 0 && i < _table.Columns.Count; i++)
            {
                row.Cells[i] = row.Cells[i].Text is { } text && missing.Contains(text) ? default : row.Cells[i];
            }

            if (rows++ % RowsBetweenReports == 0)
            {
                _progress?.Report(new ImportProgress(stage, _file.Position, _file.Length));
            }

            yield return row;
        }

        _progress?.Report(new ImportProgress(stage, _file.Length, _file.Length));
    }
}

using System.Globalization;
using Stickle.Facts;
using Stickle.Models;

namespace Stickle.Import;

/// <summary>Reads the keys of a list: one column of a CSV file, or a file with a key on each line and perhaps a header.</summary>
internal sealed class KeyFile
{
    private const int SampleRows = 50;
    private const int TitleRows = 3;

    // A bar is part of too many keys to split a list at, so it parts columns only under a header that shows so.
    private static readonly Delimiter[] Usual = [new(','), new(';'), new('\t')];

    private readonly ImportFile _file;
    private readonly StickleModel _model;
    private readonly ImportOptions _options;
    private readonly FileEncoding _encoding;
    private readonly byte[] _head = new byte[ImportLimits.RowBytes + 1];
    private readonly List<string[]> _names;
    private readonly int? _position;

    public KeyFile(ImportFile file, StickleModel model, ImportOptions options)
    {
        (_file, _model, _options, _encoding) = (file, model, options, FileEncoding.Detect(file, options.Encoding));
        Array.Resize(ref _head, file.ReadText(_encoding).ReadAtLeast(_head, _head.Length, throwOnEndOfStream: false));
        _position = int.TryParse(options.Id, NumberStyles.None, CultureInfo.InvariantCulture, out var place) ? place - 1 : null;
        _names = options.Id is { } asked && _position is null
            ? [[Column.KeyOf(asked)]]
            : [.. ObviousColumns.Id(model.Name), [Column.KeyOf(model.Key.Name), "key"]];
    }

    public IEnumerable<string> Read()
    {
        var (delimiter, header, index) = Locate();

        // In Stickle's own export every cell is exact, so spaces that are quoted belong to the key.
        var isOwn = index == 0 && header?.Cells is ["key", "entered_at", ..];
        using var records = new CsvRecords(_file.ReadText(_encoding), delimiter) { IsOfKeys = true };
        while (records.Read())
        {
            var cells = records.Fields;
            if (records.Line <= header?.Line || (header is not null && cells.SequenceEqual(header.Cells)) || IsHint(records))
            {
                continue;
            }

            var width = header?.Cells.Length ?? (_position is null ? 1 : cells.Count);
            var key = index < cells.Count ? (isOwn ? records.Untrimmed(index) : cells[index]) : null;
            var fault = records.Fault
                ?? (cells.Skip(width).Any(cell => cell is not null)
                    ? "it has more cells than the file has columns. Quote a cell that holds the delimiter."
                : key?.Contains('\uFFFD', StringComparison.Ordinal) == true ? "the key has a character that could not be decoded."
                : null);
            if (fault is not null)
            {
                throw new StickleInputException($"Line {records.Line}: {fault} Nothing was changed.");
            }

            if (key is { Length: > 0 })
            {
                yield return Plain(key);
            }
        }
    }

    // A column of whole numbers with a gap in it comes out of many tools as 17.0.
    private string Plain(string key) =>
        _model.Key.ClrType != typeof(string) && key.Split('.', ',') is [var whole, "0" or "00"]
            ? whole
            : SpreadsheetText.Unguard(key);

    private static bool IsHint(CsvRecords records) =>
        records.Line == 1 && records.Fields[0]?.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) == true;

    private (Delimiter Delimiter, Row? Header, int Index) Locate()
    {
        var samples = Usual.Append(new('|')).Select(delimiter => (Delimiter: delimiter, Rows: Sample(delimiter))).ToList();
        if (samples[0].Rows is [])
        {
            throw new StickleInputException("The file is empty. For a list with no members, give it a header such as 'key'.");
        }

        var (delimiter, rows) = samples[..Usual.Length].MaxBy(sample => sample.Rows.Count(row => row.Filled > 1));
        var isTable = rows.Count(row => row.Filled > 1) * 2 > rows.Count;
        if (_position is { } index)
        {
            var first = rows.Find(row => index >= 0 && index < row.Cells.Length && (!isTable || row.Filled > 1))
                ?? throw NoColumn(rows[0]);
            var isData = _options.NoHeader || (!isTable && IndexIn(first) is null);
            return (delimiter, isData ? null : first, index);
        }

        var headers =
            from sample in samples
            from row in sample.Rows.TakeWhile((row, place) => isTable ? place < SampleRows : place <= TitleRows)
            where !_options.NoHeader && (!isTable || row.Filled > 1) && IndexIn(row) is not null
            where !row.Cells.Any(cell => cell?.All(char.IsAsciiDigit) == true)
            orderby row.Filled > 1 && sample.Rows.Exists(below => below.Line > row.Line && below.Filled > 1) descending,
                row.Line, row.Filled descending
            select (sample.Delimiter, row, IndexIn(row)!.Value);
        return headers.FirstOrDefault() is (_, not null, _) found ? found
            : isTable || _options.Id is not null ? throw NoColumn(rows.Find(row => row.Filled > 1) ?? rows[0])
            : (delimiter, null, 0);
    }

    private int? IndexIn(Row row)
    {
        var names = Array.ConvertAll(row.Cells, cell => Column.KeyOf(cell ?? ""));
        return names[0] == "key" && _options.Id is null
            ? 0
            : _names.Select(tier => (int?)Array.FindIndex(names, tier.Contains)).FirstOrDefault(index => index >= 0);
    }

    private StickleInputException NoColumn(Row first) => new(
        (_options.Id is { } asked ? $"The file has no column {StoredText.Quote(asked)}."
            : $"No column is clearly the key of {_model.Name}.")
        + $" Line {first.Line} has {string.Join(", ", first.Cells.Take(20).Select(cell => StoredText.Quote(cell ?? "")))}."
        + " Give the column's header or position with --id, or KeyColumn in code.");

    private List<Row> Sample(Delimiter delimiter)
    {
        var rows = new List<Row>();
        using var records = new CsvRecords(new MemoryStream(_head), delimiter) { IsOfKeys = true };
        try
        {
            while (rows.Count < SampleRows && records.Read())
            {
                rows.AddRange(IsHint(records) ? [] : [new(records.Line, [.. records.Fields])]);
            }
        }
        catch (StickleInputException) when (rows.Count > 0 || delimiter != Usual[0])
        {
            // The sample may end inside a quote, or this may be the wrong delimiter. A real fault comes up in the full pass.
        }

        return rows;
    }

    private sealed record Row(long Line, string?[] Cells)
    {
        public int Filled { get; } = Cells.Count(cell => cell is not null);
    }
}

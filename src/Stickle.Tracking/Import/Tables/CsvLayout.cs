using System.Text;

namespace Stickle.Import;

/// <summary>The delimiter of a CSV file and where its table starts, judged from its first rows.</summary>
internal sealed class CsvLayout
{
    private const int SampleRows = 200;
    private const int TitleRows = 50;

    private static readonly Delimiter[] Candidates = [new('\t'), new(';'), new('|'), new(','), new(' '), new(' ', true)];

    private readonly List<SampleRow> _rows = [];
    private readonly int _start;
    private readonly int _knownNames;
    private readonly int _evenRows;

    private CsvLayout(byte[] head, Delimiter delimiter, long afterLine, HashSet<string>? names)
    {
        Delimiter = delimiter;
        Sample(head, afterLine);
        if (_rows.Count == 0)
        {
            return;
        }

        Width = _rows.CountBy(row => row.Fields.Length).MaxBy(width => (width.Value, width.Key)).Key;
        var typical = _rows.CountBy(row => row.Filled).MaxBy(filled => (filled.Value, filled.Key)).Key;
        _start = Math.Max(0, _rows.FindIndex(row => row.Filled > 1 && row.Filled * 2 > typical && !row.IsComment));
        if (names is null)
        {
            _start = Math.Max(0, _rows.FindIndex(row => row.Filled > 1 && !row.IsComment));
        }
        else
        {
            (_start, _knownNames) = FindHeader(names, typical, _start);
            Header = _rows[_start].Fields;
            Width = Header.Length;
        }

        _evenRows = Width < 2 ? 0 : _rows.Skip(_start).Count(row => row.Fields.Length == Width);
    }

    public Delimiter Delimiter { get; }

    public int Width { get; }

    /// <summary>Null with --no-header.</summary>
    public string?[]? Header { get; }

    /// <summary>The line of the header, or without one of the first row.</summary>
    public long FirstLine => _rows[_start].Line;

    public bool HasTitle => _start > 0;

    /// <param name="head">The start of the file.</param>
    /// <param name="options">The import's options.</param>
    /// <param name="names">Keys of the column names that a header is likely to hold.</param>
    public static CsvLayout Detect(byte[] head, ImportOptions options, HashSet<string> names)
    {
        var hint = Hint(head);
        var chosen = options.Delimiter is { } option ? Named(option) : hint;
        var layouts = (chosen is ' ' ? Candidates[^2..] : chosen is { } only ? [new Delimiter(only)] : Candidates)
            .Select(delimiter => new CsvLayout(head, delimiter, hint is null ? 0 : 1, options.NoHeader ? null : names))
            .ToList();

        // Spaces also part the words of a header, so they must not win on the names that this turns up.
        var named = layouts.Where(l => l._knownNames > 0 && l.Delimiter.Character != ' ').ToList();
        var best = named.Count > 0
            ? named.MaxBy(l => (l._knownNames, l._evenRows, l.Width))!
            : layouts.MaxBy(l => (l._evenRows, l.Width))!;
        best.Check(head);
        return best;
    }

    private void Check(byte[] head)
    {
        if (_rows.Count == 0)
        {
            // If a broken quote is why no row could be sampled, reading again raises it.
            using var records = new CsvRecords(new MemoryStream(head), Delimiter);
            records.Read();
            throw new StickleInputException("The file is empty. Check the export that made it.");
        }

        if (Width > ImportLimits.Columns)
        {
            throw ImportLimits.TooManyColumns(FirstLine);
        }

        if (Header is not null && _knownNames == 0 && _rows[_start].HasValues)
        {
            throw new StickleInputException(
                $"Line {FirstLine} holds data, not column names. If the file has no header, pass --no-header and give the " +
                "columns by position, as in --id 1 --time 2.");
        }
    }

    // The header is the row with the most names that mean something, among those down to the first full row of data.
    private (int Row, int Names) FindHeader(HashSet<string> names, int typical, int firstWide)
    {
        var best = (Row: firstWide, Names: 0);
        foreach (var (index, row) in _rows.Take(TitleRows).Index())
        {
            var known = row.Filled < 2 ? 0 : row.Fields.Count(field => field is not null && names.Contains(Column.KeyOf(field)));
            var followsFullRow = index > firstWide && _rows[firstWide].Filled >= typical;
            var lead = row.Filled - _rows[best.Row].Filled;
            var winsTie = known == best.Names && known > 0 && !row.HasValues
                && (lead > 0 || (lead == 0 && index == best.Row + 1));
            if ((known > best.Names || winsTie) && !(followsFullRow && (known < 2 || row.HasValues)))
            {
                best = (index, known);
            }

            if (row.HasValues && row.Filled >= typical && !row.IsComment && (typical > 2 || best.Names > 0))
            {
                break;
            }
        }

        return best;
    }

    private void Sample(byte[] head, long afterLine)
    {
        using var records = new CsvRecords(new MemoryStream(head), Delimiter);
        try
        {
            while (_rows.Count < SampleRows && records.Read())
            {
                if (records.Line > afterLine)
                {
                    _rows.Add(new SampleRow(records.Line, [.. records.Fields.Take(ImportLimits.Columns + 1)]));
                }
            }
        }
        catch (StickleInputException)
        {
            // The sample may end inside a quote, or this may be the wrong delimiter. A real fault comes up in the full pass.
        }
    }

    // Excel's "sep=;" line.
    private static char? Hint(byte[] head) =>
        Encoding.UTF8.GetString(head, 0, Math.Min(head.Length, 8)).TrimStart('"') is { Length: > 4 } start
        && start.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && CanDelimit(start[4])
            ? start[4]
            : null;

    private static char Named(string option) => option.ToLowerInvariant() switch
    {
        "tab" or @"\t" => '\t',
        "space" => ' ',
        [var only] when CanDelimit(only) => only,
        _ => throw new StickleInputException($"--delimiter must be one ASCII punctuation mark, tab or space, not '{option}'."),
    };

    private static bool CanDelimit(char c) =>
        char.IsAscii(c) && !char.IsLetterOrDigit(c) && c is not ('"' or '\r' or '\n' or '\0');

    private sealed record SampleRow(long Line, string?[] Fields)
    {
        public int Filled { get; } = Fields.Count(text => text is not null);

        public bool IsComment => Fields[0] is "#" or ['#', ' ', ..];

        public bool HasValues =>
            Fields.Any(text => text is not null && (NumberText.Read(Cell.Of(text)).IsNumber || TimeText.Read(text).IsTime));
    }
}

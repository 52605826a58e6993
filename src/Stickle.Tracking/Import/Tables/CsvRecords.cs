using System.Text;
using CsvHelper;

namespace Stickle.Import;

/// <summary>What parts the cells of a line.</summary>
/// <param name="Character">For a space, a whole run of them.</param>
/// <param name="IsWide">Whether it takes two spaces or more, so that a cell can hold single ones.</param>
internal readonly record struct Delimiter(char Character, bool IsWide = false);

/// <summary>Splits text into records of trimmed fields, passing over the lines that hold no data.</summary>
internal sealed class CsvRecords : IDisposable
{
    private readonly CsvReader _reader;
    private readonly Delimiter _delimiter;
    private CsvMalformedReason? _malformed;

    public CsvRecords(Stream text, Delimiter delimiter)
    {
        _delimiter = delimiter;
        _reader = CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = delimiter.Character,
            HasHeader = false,
            TrimWhitespace = delimiter.Character != ' ',
            TrackLineNumbers = true,
            MaxRecordSize = ImportLimits.RowBytes,
            OnMalformedRecord = record => _malformed = record.Reason,
        });
    }

    public long Line { get; private set; }

    /// <summary>The fields of the current record; an empty one is null.</summary>
    public List<string?> Fields { get; } = [];

    public string? Fault { get; private set; }

    /// <summary>Whether a line such as <c>#1042</c> is data, so that a comment needs a space after its mark.</summary>
    public bool IsOfKeys { get; init; }

    /// <summary>A field with whatever spaces its quotes hold.</summary>
    public string Untrimmed(int index) => _reader.GetString(index);

    public bool Read()
    {
        while (Advance())
        {
            Split();
            if (HoldsData())
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => _reader.Dispose();

    private bool Advance()
    {
        (_malformed, Fault) = (null, null);
        try
        {
            if (!_reader.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException e)
        {
            throw ImportLimits.RowTooLong(e.LineNumber > 0 ? e.LineNumber : Line + 1);
        }

        Line = _reader.LineNumber;
        if (_reader.RawRecord.Length > ImportLimits.RowBytes)
        {
            throw ImportLimits.RowTooLong(Line);
        }

        // Such a quote has swallowed the rows after it, so skipping "the row" would lose them all.
        if (_malformed == CsvMalformedReason.UnterminatedQuote
            || (_malformed is not null && _reader.RawRecord.ContainsAny((byte)'\n', (byte)'\r')))
        {
            throw new StickleInputException(
                $"Line {Line} opens a quote that its cell does not close. Close it, or write a quote in a cell as \"\".");
        }

        return true;
    }

    private void Split()
    {
        Fields.Clear();
        if (_malformed == CsvMalformedReason.TextAfterClosingQuote)
        {
            // Programs that write tabs seldom quote, so there the quotes are part of the text.
            if (_delimiter.Character == '\t')
            {
                Fields.AddRange(Encoding.UTF8.GetString(_reader.RawRecord).Split('\t').Select(field => Cell.Of(field).Text));
                return;
            }

            Fault = "a cell has text after its closing quote. Write a quote inside a quoted cell as \"\".";
        }

        var joins = false;
        for (var i = 0; i < _reader.FieldCount; i++)
        {
            var field = Cell.Of(_reader.GetString(i)).Text;
            if (joins && field is not null)
            {
                Fields[^1] += " " + field;
            }
            else if (field is not null || _delimiter.Character != ' ')
            {
                Fields.Add(field);
            }

            joins = _delimiter.IsWide && field is not null && Fields[^1]!.Length < 4096;
        }
    }

    // Empty rows, comments, code fences and the rule under a header.
    private bool HoldsData()
    {
        var (filled, ruled) = (0, 0);
        foreach (var field in Fields)
        {
            filled += field is null ? 0 : 1;
            ruled += field is { Length: >= 3 } && !field.AsSpan().ContainsAnyExcept("-=+:") ? 1 : 0;
        }

        var isRemark = filled == 1
            && (Fields[0] is "#" or ['#', ' ', ..] or ['`', '`', '`', ..] || (!IsOfKeys && Fields[0] is ['#', ..]));
        return filled > ruled && !isRemark;
    }
}

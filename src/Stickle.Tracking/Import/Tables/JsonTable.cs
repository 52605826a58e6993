using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Stickle.Facts;

namespace Stickle.Import;

/// <summary>JSON objects as rows, with a column for each key.</summary>
internal sealed partial class JsonTable : ITable
{
    public static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true };

    private readonly List<Column> _columns = [];
    private readonly Dictionary<string, Column> _byName = [];
    private readonly Dictionary<string, Column> _byPath = [];
    private readonly (string Name, string[] Steps)[] _paths;
    private readonly bool _onePerLine;

    private JsonTable(bool onePerLine, IEnumerable<string> asked)
    {
        _onePerLine = onePerLine;
        _paths = [.. asked.Distinct().Select(name => (name, name.Split('.'))).Where(path => path.Item2.Length > 1)];
    }

    public IReadOnlyList<Column> Columns => _columns;

    public char? Delimiter => null;

    /// <summary>Null if the file is not JSON.</summary>
    /// <param name="head">The start of the file.</param>
    /// <param name="asked">The columns that options name, which may be paths into nested objects.</param>
    public static JsonTable? Detect(byte[] head, IEnumerable<string> asked)
    {
        var start = Start().Match(Encoding.UTF8.GetString(head));
        return start.Success ? new JsonTable(!start.Groups["spread"].Success, asked) : null;
    }

    public IEnumerable<TableRow> Read(Stream text)
    {
        var records = new JsonRecords(text, _onePerLine);
        var cells = new Cell[ImportLimits.Columns];
        while (records.Read())
        {
            Array.Clear(cells, 0, _columns.Count);
            yield return new TableRow(records.Line, cells, Fill(cells, records));
        }
    }

    private string? Fill(Cell[] cells, JsonRecords records)
    {
        try
        {
            var json = records.Record.Span.IndexOf(@"\u"u8) < 0
                ? records.Record
                : Encoding.UTF8.GetBytes(EventProperties.CleanEscapes(Encoding.UTF8.GetString(records.Record.Span)));
            using var document = JsonDocument.Parse(json, Lenient);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
            {
                return $"{Quote(records)} is not a JSON object.";
            }

            foreach (var property in document.RootElement.EnumerateObject())
            {
                cells[Find(_byName, property.Name, records.Line)] = CellOf(property.Value);
            }

            foreach (var (name, steps) in _paths)
            {
                if (steps.Aggregate((JsonElement?)document.RootElement, Step) is { } value)
                {
                    cells[Find(_byPath, name, records.Line)] = CellOf(value);
                }
            }

            return null;
        }
        catch (JsonException e)
        {
            return $"{Quote(records)} is not valid JSON: {e.Message.Split(" LineNumber:")[0]}";
        }
    }

    private int Find(Dictionary<string, Column> known, string name, long line)
    {
        if (!known.TryGetValue(name, out var column))
        {
            column = _columns.Count < ImportLimits.Columns
                ? new Column(_columns.Count, name, isPath: known == _byPath)
                : throw ImportLimits.TooManyColumns(line);
            known[name] = column;
            _columns.Add(column);
        }

        return column.Index;
    }

    private static JsonElement? Step(JsonElement? from, string key) =>
        from is { ValueKind: JsonValueKind.Object } parent && parent.TryGetProperty(key, out var child) ? child : null;

    private static Cell CellOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => Cell.Of(value.GetString()!, CellKind.JsonString),
        JsonValueKind.Number => new Cell(value.GetRawText(), CellKind.JsonNumber),
        JsonValueKind.True or JsonValueKind.False => new Cell(value.GetBoolean() ? "true" : "false", CellKind.JsonBoolean),
        JsonValueKind.Object or JsonValueKind.Array => new Cell(value.GetRawText(), CellKind.JsonTree),
        _ => default,
    };

    private static string Quote(JsonRecords records) => StoredText.Quote(Encoding.UTF8.GetString(records.Record.Span));

    // After any comment lines: an object, or an array of them. A CSV file may start with [Title] or with a {GUID}.
    [GeneratedRegex("""\A(?>\s+|(//|#|```)[^\r\n]*)*((?<spread>\[\s*[{\]]|\{[ \t]*[\r\n])|\{[ \t]*["'}])""",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Start();
}

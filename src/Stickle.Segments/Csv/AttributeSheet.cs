using System.Text;
using CsvHelper;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Segments.Csv;

/// <summary>CSV with a row for each subject: some leading cells, then its current attributes by name.</summary>
internal sealed class AttributeSheet : IAsyncDisposable
{
    private static readonly string[] Reserved = ["key", "entered_at"];

    private readonly CsvWriter _csv;
    private readonly Dictionary<long, int> _columns;
    private readonly string[] _row;

    private AttributeSheet(TextWriter output, string[] leading, List<(long Id, string Name)> attributes)
    {
        _csv = CsvWriter.Create(output, CsvWriterOptions.Default, leaveOpen: true);
        _columns = attributes.Index().ToDictionary(column => column.Item.Id, column => leading.Length + column.Index);
        _row = [.. leading, .. attributes.Select(column => column.Name + (Reserved.Contains(column.Name) ? " (attribute)" : ""))];
    }

    public long Rows { get; private set; }

    public static Sql Attributes(Tables tables, StoredModel model) =>
        $"FROM {tables.Metrics} WHERE model = {model.Id} AND kind = {(short)MetricKind.Attribute}";

    public static async Task<AttributeSheet> StartAsync(
        StorageSession session, StoredModel model, TextWriter output, string[] leading, CancellationToken cancellationToken)
    {
        var attributes = await session.QueryAsync(
            $"SELECT id, name {Attributes(session.Tables, model)}",
            row => (Id: row.GetInt64(0), Name: row.GetString(1)),
            cancellationToken);
        attributes.Sort((left, right) => StoredText.Compare(left.Name, right.Name));
        return new(output, leading, attributes);
    }

    /// <summary>Writes UTF-8 with the byte-order mark that Excel needs to read it.</summary>
    public static async Task<long> ToStreamAsync(Stream destination, Func<TextWriter, Task<long>> write)
    {
        ArgumentNullException.ThrowIfNull(destination);
        await using var output = new StreamWriter(destination, Encoding.UTF8, bufferSize: 16 * 1024, leaveOpen: true);
        return await write(output);
    }

    /// <summary>Ends the row before, or the header, and begins another.</summary>
    public async ValueTask NextAsync(string[] leading, CancellationToken cancellationToken)
    {
        await EndAsync(cancellationToken);
        Array.Fill(_row, "");
        leading.CopyTo(_row, 0);
        Rows++;
    }

    /// <summary>An attribute that was first recorded after the header was read has no column.</summary>
    public void Set(long metric, string? text)
    {
        if (text is not null && _columns.TryGetValue(metric, out var column))
        {
            _row[column] = text;
        }
    }

    public ValueTask EndAsync(CancellationToken cancellationToken)
    {
        foreach (var cell in _row)
        {
            // Quoted too for the spreadsheets that split at any of comma, semicolon and tab, and for readers that trim.
            var quoted = cell.AsSpan().ContainsAny(';', '\t') || cell.AsSpan().Trim().Length < cell.Length;
            _csv.WriteField(SpreadsheetText.Guard(cell), quoted ? CsvQuoting.Always : CsvQuoting.WhenNeeded);
        }

        return _csv.EndRecordAsync(cancellationToken);
    }

    public ValueTask DisposeAsync() => _csv.DisposeAsync();
}

using System.Data.Common;
using System.Globalization;
using CsvHelper;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Storage;

namespace Stickle.Segments.Csv;

/// <summary>
/// Writes a segment's stored members in key order, with their entry time and current attributes, a row at a time.
/// </summary>
internal sealed class MemberCsv(StickleRuntime runtime)
{
    private static readonly string[] FixedColumns = ["key", "entered_at"];

    /// <summary>Returns how many members it wrote. For Excel, the output should be UTF-8 with a byte-order mark.</summary>
    public async Task<long> WriteAsync(SegmentDefinition segment, TextWriter output, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        var attributes = await AttributesAsync(session, segment.Model, cancellationToken);
        var columns = attributes.Index().ToDictionary(column => column.Item.Id, column => FixedColumns.Length + column.Index);
        string[] row = [.. FixedColumns, .. attributes.Select(attribute => HeaderOf(attribute.Name))];

        await using var command = session.CreateCommand(Members(session, segment));
        await using var reader = await command.ExecuteReaderAsync(cancellationToken);
        await using var csv = CsvWriter.Create(output, CsvWriterOptions.Default, leaveOpen: true);
        var members = 0L;
        while (await reader.ReadAsync(cancellationToken))
        {
            var key = KeyOf(reader, segment.Model);
            if (members == 0 || key != row[0])
            {
                await WriteRowAsync(csv, row, cancellationToken);
                Array.Fill(row, "");
                (row[0], row[1]) = (key, session.Provider.ReadInstant(reader, 1).ToString());
                members++;
            }

            // An attribute that was first recorded after the header was read has no column.
            if (!reader.IsDBNull(3) && columns.TryGetValue(reader.GetInt64(2), out var column))
            {
                row[column] = reader.GetString(3);
            }
        }

        await WriteRowAsync(csv, row, cancellationToken);
        return members;
    }

    private static string HeaderOf(string attribute) => FixedColumns.Contains(attribute) ? $"{attribute} (attribute)" : attribute;

    private static async Task<List<(long Id, string Name)>> AttributesAsync(
        StorageSession session, StoredModel model, CancellationToken cancellationToken)
    {
        var attributes = await session.QueryAsync(
            $"SELECT id, name FROM {session.Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)MetricKind.Attribute}",
            row => (Id: row.GetInt64(0), Name: row.GetString(1)),
            cancellationToken);
        attributes.Sort((left, right) => StoredText.Compare(left.Name, right.Name));
        return attributes;
    }

    private static Sql Members(StorageSession session, SegmentDefinition segment)
    {
        var (model, tables) = (segment.Model, session.Tables.For(segment.Model));
        var collate =
            model.KeyType == KeyType.Text ? Sql.Raw($" COLLATE \"{session.Provider.Dialect.ByteCollation}\"") : Sql.Empty;
        return $"""
            SELECT members.subject, members.entered_at, attributes.metric, attributes.text
            FROM {tables.SegmentMembers} members
            LEFT JOIN {tables.Attributes} attributes ON attributes.subject = members.subject AND attributes.metric IN (
                SELECT id FROM {session.Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)MetricKind.Attribute})
            WHERE members.segment = {segment.Id}
            ORDER BY members.subject{collate}
            """;
    }

    private static string KeyOf(DbDataReader row, StickleModel model)
    {
        var stored = model.KeyType == KeyType.Uuid ? row.GetGuid(0) : row.GetValue(0);
        return Convert.ToString(model.EntityKeyOf(stored), CultureInfo.InvariantCulture)!;
    }

    private static ValueTask WriteRowAsync(CsvWriter csv, string[] row, CancellationToken cancellationToken)
    {
        foreach (var cell in row)
        {
            // Quoted too for the spreadsheets that split at any of comma, semicolon and tab.
            var quoting = cell.AsSpan().ContainsAny(';', '\t') ? CsvQuoting.Always : CsvQuoting.WhenNeeded;
            csv.WriteField(SpreadsheetText.Guard(cell), quoting);
        }

        return csv.EndRecordAsync(cancellationToken);
    }
}

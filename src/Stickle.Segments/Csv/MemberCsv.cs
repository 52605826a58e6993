using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Segments.Csv;

/// <summary>
/// Writes a segment's stored members in key order, with their entry time and current attributes, a row at a time.
/// </summary>
internal sealed class MemberCsv(StickleRuntime runtime)
{
    /// <summary>Returns how many members it wrote. For Excel, the output should be UTF-8 with a byte-order mark.</summary>
    public async Task<long> WriteAsync(StickleModel model, long segment, TextWriter output, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        await using var sheet = await AttributeSheet.StartAsync(session, model, output, ["key", "entered_at"], cancellationToken);
        await using var command = session.CreateCommand(Members(session, model, segment));
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        for (object? subject = null; await row.ReadAsync(cancellationToken);)
        {
            if (model.ReadKey(row, 0) is var next && !next.Equals(subject))
            {
                subject = next;
                var key = StoredModel.StoredKeyText(model.EntityKeyOf(subject));
                await sheet.NextAsync([key, session.Provider.ReadInstant(row, 1).ToString()], cancellationToken);
            }

            if (!row.IsDBNull(2))
            {
                sheet.Set(row.GetInt64(2), row.TextOrNull(3));
            }
        }

        await sheet.EndAsync(cancellationToken);
        return sheet.Rows;
    }

    private static Sql Members(StorageSession session, StickleModel model, long segment)
    {
        var tables = session.Tables.For(model);
        var collate =
            model.KeyType == KeyType.Text ? Sql.Raw($" COLLATE \"{session.Provider.Dialect.ByteCollation}\"") : Sql.Empty;
        return $"""
            SELECT members.subject, members.entered_at, attributes.metric, attributes.text
            FROM {tables.SegmentMembers} members
            LEFT JOIN {tables.Attributes} attributes ON attributes.subject = members.subject
                AND attributes.metric IN (SELECT id {AttributeSheet.Attributes(session.Tables, model)})
            WHERE members.segment = {segment}
            ORDER BY members.subject{collate}
            """;
    }
}

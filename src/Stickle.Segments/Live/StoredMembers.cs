using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Segments.Live;

internal static class StoredMembers
{
    /// <summary>For each of these segments of one model, its members among some subjects.</summary>
    public static async Task<ILookup<long, object>> AmongAsync(
        StorageSession session,
        StoredModel model,
        IEnumerable<long> segments,
        IReadOnlyCollection<object> subjects,
        CancellationToken cancellationToken)
    {
        // The ids are hidden from the planner, which would take a segment that is newer than its statistics for one row.
        var dialect = session.Provider.Dialect;
        var found = subjects.Count == 0 ? [] : await session.QueryAsync(
            $"""
            SELECT segment, subject FROM {session.Tables.For(model).SegmentMembers}
            WHERE {dialect.IsOneOfFew($"segment", KeyType.Integer, [.. segments.Cast<object>()])}
            AND {dialect.IsOneOfFew($"subject", model.KeyType, subjects)}
            """,
            row => (Segment: row.GetInt64(0), Subject: model.ReadKey(row, 1)),
            cancellationToken);
        return found.ToLookup(member => member.Segment, member => member.Subject);
    }
}

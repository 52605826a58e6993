using System.Data.Common;
using Stickle.Segments.Definitions;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Export;

/// <summary>
/// Brings stored membership in line with a query, in the session's transaction. The differences go to the history
/// first and membership follows from them, so the query runs once and no key leaves the database.
/// </summary>
internal static class MembershipDiff
{
    public static async Task<SegmentExport> ApplyAsync(
        StorageSession session,
        SegmentDefinition segment,
        DbCommand keys,
        long version,
        Instant now,
        CancellationToken cancellationToken)
    {
        var (tables, id) = (session.Tables.For(segment.Model), Sql.Value(segment.Id));

        // A subject on one side only has entered or left. The grouping also absorbs repeats from a query with a join.
        await using var diff = session.CreateCommand($"""
            WITH stickle_wanted (subject) AS (
            {Sql.Raw(keys.CommandText)}
            )
            INSERT INTO {tables.SegmentHistory} (subject, segment, version, at, entered)
            SELECT subject, {id}, {version}, {now}, max(wanted) = 1 FROM (
                SELECT subject, 1 AS wanted FROM stickle_wanted WHERE subject IS NOT NULL
                UNION ALL SELECT subject, 0 FROM {tables.SegmentMembers} WHERE segment = {id}
            ) both_sides GROUP BY subject HAVING min(wanted) = max(wanted)
            """);
        var parameters = keys.Parameters.Cast<DbParameter>().ToArray();
        keys.Parameters.Clear();
        diff.Parameters.AddRange(parameters);

        var (entered, exited) = (0, 0);
        if (await diff.ExecuteNonQueryAsync(cancellationToken) > 0)
        {
            Sql changes = $"FROM {tables.SegmentHistory} WHERE segment = {id} AND version = {version}";
            exited = await session.ExecuteAsync(
                $"DELETE FROM {tables.SegmentMembers} WHERE segment = {id} AND subject IN (SELECT subject {changes} "
                    + $"AND NOT entered)",
                cancellationToken);
            entered = await session.ExecuteAsync(
                $"INSERT INTO {tables.SegmentMembers} (subject, segment, entered_at) SELECT subject, segment, "
                    + $"at {changes} AND entered",
                cancellationToken);
        }

        var members = await session.NumberAsync(
            $"SELECT count(*) FROM {tables.SegmentMembers} WHERE segment = {id}",
            cancellationToken);
        return new(segment.Model.Name, segment.Name, members, entered, exited);
    }
}

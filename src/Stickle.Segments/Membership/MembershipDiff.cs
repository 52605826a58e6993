using Stickle.Facts;
using Stickle.Groups;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Membership;

/// <summary>Which transitions listeners hear of.</summary>
internal enum Audience
{
    None,

    /// <summary>All but those of subjects whose only waiting touches are quiet, as after an import.</summary>
    Usual,

    All,
}

/// <summary>
/// Brings one segment's stored members in line with its query, in a transaction that holds the segment. The differences go
/// to the history first and all else follows from them, so the query runs once and no key leaves the database.
/// </summary>
internal sealed class MembershipDiff(StickleRuntime runtime, StorageSession session, StoredSegment segment, Instant now)
{
    private readonly SubjectTables _tables = session.Tables.For(segment.Definition.Model);
    private readonly Sql _id = Sql.Value(segment.Row.Id);
    private readonly long _version = segment.Row.Version + 1;

    /// <summary>If set, the query answers for these subjects only, and no other's membership changes.</summary>
    public IReadOnlyCollection<object>? Subjects { get; init; }

    public Audience Audience { get; init; } = Audience.Usual;

    /// <summary>
    /// If set, subjects with a loud touch that has a later claim, or none, are left to the live pass. The query sees those facts
    /// and the segments that it reads may not have, and a transition from that mixture would be false.
    /// </summary>
    public long? DefersAfter { get; init; }

    /// <summary>The <c>FROM</c> and <c>WHERE</c> of the transitions that were just recorded.</summary>
    public Sql Changes => $"FROM {_tables.SegmentHistory} WHERE segment = {_id} AND version = {_version}";

    // The planner is not shown the id. It would take a segment that is newer than its statistics for one row, and compare
    // every member with every change.
    private Sql Members => $"{_tables.SegmentMembers} WHERE segment = (SELECT {_id})";

    private Sql Restriction => Subjects is null
        ? Sql.Empty
        : (Sql)$" AND {session.Provider.Dialect.IsOneOfFew($"subject", _tables.KeyType, Subjects)}";

    public async Task<(int Entered, int Exited)> ApplyAsync(KeyQuery keys, CancellationToken cancellationToken)
    {
        var changed = await RecordAsync(keys, cancellationToken);
        if (changed == 0)
        {
            return (0, 0);
        }

        var exited = await session.ExecuteAsync(
            $"DELETE FROM {Members} AND subject IN (SELECT subject {Changes} AND NOT entered)", cancellationToken);

        // The position follows the real clock across segments, and never goes back within one.
        var position = Math.Max(segment.Row.Position + 1, FactRules.NextSequence());
        await session.ExecuteAsync(
            $"""
            INSERT INTO {_tables.SegmentMembers} (subject, segment, entered_at) SELECT subject, segment, at {Changes} AND entered;
            INSERT INTO {_tables.Outbox} (subject, segment, version, position, at, next_at, model, entered, listener)
            SELECT subject, segment, version, {position}, at, {Instant.Min}, {segment.Row.Model}, entered, '' {Changes}
                AND NOT quiet;
            UPDATE {session.Tables.Segments} SET version = {_version}, position = {position} WHERE id = {_id}
            """,
            cancellationToken);
        return (changed - exited, exited);
    }

    // A live pass has passed members' touches on to their groups, and back. An export may come first, and looks through.
    private Sql Touches()
    {
        var (model, pairs) = (segment.Definition.Model, new MemberPairs(runtime, session.Context));
        Sql own = $"""
            SELECT subject, quiet, claim FROM {_tables.Touches}
            WHERE model = {model.Id} AND segment IN ({Touch.EverySegment}, {_id}) AND due_at <= {now + Touch.Slack}{Restriction}
            """;
        var ofMembers = (Subjects is null ? pairs.Catalog.MemberModelsOf(model) : []).Select(member => (Sql)$"""
            SELECT pairs.subject, touched.quiet, touched.claim FROM {session.Tables.For(member).Touches} touched
            CROSS JOIN ({pairs.Between(member, model, (_, _) => Sql.Empty)}) pairs
            WHERE pairs.member = touched.subject AND touched.model = {member.Id} AND touched.segment = {Touch.EverySegment}
            AND touched.due_at <= {now + Touch.Slack}
            """);
        var asked = pairs.Catalog.GroupModelsOf(model).Where(group => segment.Row.Routes.Any(route => route[1] == group.Id));
        var ofGroups = (Subjects is null ? asked : []).Select(group => (Sql)$"""
            SELECT pairs.member, touched.quiet, touched.claim FROM {session.Tables.For(group).Touches} touched
            CROSS JOIN ({pairs.Between(model, group, (_, _) => Sql.Empty)}) pairs
            WHERE pairs.subject = touched.subject AND touched.model = {group.Id} AND touched.segment = {Touch.EverySegment}
            AND touched.due_at <= {now + Touch.Slack}
            """);
        return Sql.UnionAll(ofMembers.Concat(ofGroups).Select(session.Provider.Dialect.Detached).Prepend(own));
    }

    // A subject on one side only has entered or left. The grouping also absorbs repeats from a query with a join.
    // The touches are read in the same statement, so they are exactly those of the facts that the query sees.
    // The WITH follows the INSERT, since Citus overlooks a local table in one that comes first.
    private async Task<int> RecordAsync(KeyQuery keys, CancellationToken cancellationToken)
    {
        var erased = Tombstone.Exists(session.Provider, segment.Definition.Model, $"subject");
        Sql deferred = $"{DefersAfter is not null} AND (claim IS NULL OR claim > {DefersAfter ?? 0})";
        var unmatched = session.Provider.Dialect.Unmatched(
            $"SELECT subject FROM stickle_wanted WHERE subject IS NOT NULL", $"SELECT subject FROM {Members}{Restriction}");
        Sql statement = $"""
            INSERT INTO {_tables.SegmentHistory} (subject, segment, version, at, entered, quiet)
            WITH stickle_wanted (subject) AS (
            {session.Provider.Dialect.Detached(keys.Text)}
            )
            SELECT subject, {_id}, {_version}, {now}, wanted = 1,
                {Audience == Audience.None} OR ({Audience == Audience.Usual} AND coalesce(loud, 1) = 0)
            FROM (SELECT subject, max(wanted) AS wanted, max(loud) AS loud FROM (
                SELECT subject, wanted, CAST(NULL AS integer) AS loud FROM ({unmatched}) unmatched
                UNION ALL SELECT subject, NULL, CASE WHEN quiet THEN 0 WHEN {deferred} THEN 2 ELSE 1 END
                FROM ({Touches()}) touches
            ) sides GROUP BY subject HAVING min(wanted) = max(wanted) AND coalesce(max(loud), 0) < 2) changed WHERE NOT {erased}
            """;
        await using var command = keys.CommandFor(statement, session);
        await using var interrupt = session.Provider.InterruptOn(session.Connection, cancellationToken);
        return await command.ExecuteNonQueryAsync(cancellationToken);
    }
}

using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Membership;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Export;

/// <summary>An export, or one of the two reasons for none.</summary>
internal sealed class ExportOutcome(SegmentExport? export)
{
    public static ExportOutcome NotNeeded { get; } = new(null);

    /// <summary>Another instance is exporting it.</summary>
    public static ExportOutcome Elsewhere { get; } = new(null);

    public SegmentExport? Export => export;
}

/// <summary>
/// Exports one segment in one transaction, so a process that dies part of the way leaves the old members whole.
/// </summary>
internal sealed class SingleExport(StickleRuntime runtime, SegmentCatalog catalog, SegmentQuery query, ClassRevisions revisions)
{
    private static readonly TimeSpan Fresh = TimeSpan.FromMinutes(1);

    private TimeSpan Limit => runtime.Options.Segments.ExportTimeout;

    public Task<SegmentPlan> PlanAsync(SegmentDefinition segment, CancellationToken cancellationToken) =>
        SegmentFailures.WithinAsync(Limit, segment, token => query.PlanAsync(segment, token), cancellationToken);

    public async Task<ExportOutcome> ExportAsync(
        SegmentDefinition segment, ExportRequest request, bool isDependency, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        long? revision = null;
        var outcome = await session.AtomicallyAsync(
            async () =>
            {
                if (!await session.Provider.LockAsync(session, segment.Id, wait: !request.IsScheduled, cancellationToken))
                {
                    return ExportOutcome.Elsewhere;
                }

                // Read and built under the lock, so that a later export always has the later clock and definition.
                var stored = await catalog.LockAsync(session, segment, cancellationToken);
                return await SegmentFailures.WithinAsync(
                    Limit,
                    segment,
                    token => UnderLockAsync(stored, token),
                    cancellationToken);
            },
            cancellationToken);
        if (revision is not null)
        {
            revisions.Exported(segment.Id, revision.Value);
        }

        return outcome;

        async Task<ExportOutcome> UnderLockAsync(StoredSegment stored, CancellationToken token)
        {
            var standing = await revisions.StandingAsync(stored, token);
            var isOld = stored.Row.ExportedAt is not { } at || at + Fresh <= runtime.Now || stored.Row.Stale;
            if (request.IsScheduled && !request.Wanted(stored) && !(isDependency && isOld && standing == Standing.Same))
            {
                return ExportOutcome.NotNeeded;
            }

            var isNew = stored.Row.AwaitsExport || standing != Standing.Same;
            var audience = request.NotifyAll ? Audience.All
                : isNew ? (stored.Definition.Info.Options.AlwaysNotify && !request.IsBackfill ? Audience.All : Audience.None)
                : Audience.Usual;
            revision = stored.Row.Revision + (isNew ? 1 : 0);

            // A scheduled run claims no touches. It leaves all to the passes, if it can be sure that they run.
            var claim = request.Claim ?? (runtime.Options.RunWorkers ? long.MinValue : null);
            return new(await WriteAsync(session, stored, audience, claim, revision.Value, token));
        }
    }

    private async Task<SegmentExport> WriteAsync(
        StorageSession session,
        StoredSegment stored,
        Audience audience,
        long? claim,
        long revision,
        CancellationToken cancellationToken)
    {
        var (segment, now, tables) = (stored.Definition, runtime.Now, session.Tables.For(stored.Definition.Model));
        var plan = await query.PlanAsync(segment, cancellationToken);
        var defers = claim is not null && audience == Audience.Usual && plan is { Reads.Count: > 0, Restrictable: true }
            && runtime.Options.Segments.Live && segment.Info.Options.Live;

        // A live pass may hand this segment more touches meanwhile, for facts that the query does not see.
        Sql own = $"model = {segment.Model.Id} AND segment = {segment.Id}";
        await session.ExecuteAsync(
            $"UPDATE {tables.Touches} SET claim = {segment.Id} WHERE {own} AND (quiet OR {!defers})", cancellationToken);
        var diff = new MembershipDiff(runtime, session, stored, now) { Audience = audience, DefersAfter = defers ? claim : null };
        var keys = await query.KeysAsync(segment, subjects: null, cancellationToken);
        var (entered, exited) = await diff.ApplyAsync(keys, cancellationToken);
        await session.ExecuteAsync(
            $"""
            DELETE FROM {tables.Touches} WHERE {own} AND claim = {segment.Id};
            UPDATE {session.Tables.Segments}
            SET version = {stored.Row.Version + 1}, exported_at = {now}, reads = {SegmentRow.Join(plan.Reads)},
                restrictable = {plan.Restrictable}, fingerprint = {plan.Fingerprint.ToJson()}, revision = {revision},
                routes = {plan.Routes}, redefined = FALSE, stale = FALSE, failed_at = NULL, failures = 0, error = NULL,
                history_from = {Instant.Earlier(now, stored.Row.HistoryFrom ?? now)}
            WHERE id = {segment.Id}
            """,
            cancellationToken);
        if (entered + exited > 0)
        {
            await TellReadersAsync(session, stored.Row, tables, diff, cancellationToken);
        }

        var members = await session.NumberAsync(
            $"SELECT count(*) FROM {tables.SegmentMembers} WHERE segment = {segment.Id}", cancellationToken);
        return new(segment.Model.Name, segment.Name, members, entered, exited);
    }

    // What follows from a quiet transition is quiet too. Subjects of another model cannot be named, so there all of it is.
    public static async Task TellReadersAsync(
        StorageSession session,
        SegmentRow changed,
        SubjectTables tables,
        MembershipDiff diff,
        CancellationToken cancellationToken)
    {
        var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        foreach (var reader in rows.Where(row => !row.Archived && row.Reads.Contains(changed.Id)).OrderBy(row => row.Id))
        {
            var isQuiet = reader.Model != changed.Model
                && await session.NumberAsync($"SELECT 1 {diff.Changes} AND quiet LIMIT 1", cancellationToken) == 1;
            await session.ExecuteAsync(
                $"""
                UPDATE {session.Tables.Segments} SET stale = TRUE, redefined = redefined OR {isQuiet} WHERE id = {reader.Id};
                INSERT INTO {tables.Touches} (subject, segment, token, due_at, model, quiet)
                SELECT subject, {reader.Id}, {Random.Shared.NextInt64()}, {Instant.Min}, {reader.Model}, TRUE
                {diff.Changes} AND quiet AND {reader.Model == changed.Model}
                """,
                cancellationToken);
        }
    }
}

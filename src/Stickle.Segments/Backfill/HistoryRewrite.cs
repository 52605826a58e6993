using Stickle.Segments.Definitions;
using Stickle.Segments.Statistics;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Segments.Backfill;

/// <summary>
/// Replaces a segment's history from a day on, in one transaction. The new part leads from the members that the kept part ends
/// with to those that are stored now, so each subject's entries and exits still alternate and nobody's membership changes.
/// </summary>
internal sealed class HistoryRewrite(
    StorageSession session, SegmentCatalog catalog, SegmentDefinition segment, DayCalendar calendar)
{
    private readonly SubjectTables _tables = session.Tables.For(segment.Model);

    // The planner is not shown the id: it would take a segment that is newer than its statistics for one row.
    private readonly Sql _own = $"segment = (SELECT {segment.Id})";
    private HashSet<object> _members = [];
    private long _version;
    private long _entries;
    private long _exits;

    public Task<(long Entries, long Exits)> RunAsync(
        int fromDay, List<DayChange> days, Instant now, CancellationToken cancellationToken) => session.AtomicallyAsync(
        async () =>
        {
            session.TimeoutSeconds = 0;
            var statistics = new StatisticsStore(session, segment.Model, calendar);
            await statistics.LockAsync(wait: true, cancellationToken);
            var row = (await catalog.LockAsync(session, segment, cancellationToken)).Row;
            if (row.Info.Json != segment.Info.Json || row.Info.Origin != segment.Info.Origin)
            {
                throw new InvalidOperationException($"{segment.Name} was changed during its backfill. Run it again.");
            }

            _version = row.Version;
            await ReplaceAsync(calendar.StartOf(fromDay), days, now, cancellationToken);
            await statistics.ReopenAsync(segment.Id, fromDay, cancellationToken);
            var from = Instant.Earlier(calendar.StartOf(fromDay), row.HistoryFrom ?? now);
            await session.ExecuteAsync(
                $"UPDATE {session.Tables.Segments} SET version = {_version}, history_from = {from} WHERE id = {segment.Id}",
                cancellationToken);

            // A segment that reads this history may now have other members, which is no news for its listeners either.
            var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
            foreach (var reader in rows.Where(other => other.Reads.Contains(segment.Id)).OrderBy(other => other.Id))
            {
                await session.ExecuteAsync(
                    $"UPDATE {session.Tables.Segments} SET redefined = TRUE WHERE id = {reader.Id}", cancellationToken);
            }

            return (_entries, _exits);
        },
        cancellationToken);

    private async Task ReplaceAsync(Instant start, List<DayChange> days, Instant now, CancellationToken cancellationToken)
    {
        // By version, since clocks may have dated a later transition earlier.
        Sql history = $"{_tables.SegmentHistory} WHERE {_own}";
        await session.ExecuteAsync(
            $"DELETE FROM {history} AND version >= (SELECT min(version) FROM {history} AND at >= {start})", cancellationToken);
        _members = await KeysAsync($"SELECT subject FROM {history} GROUP BY subject HAVING {MembershipQuery.EndsInside}");
        foreach (var (index, (day, flipped)) in days.Index())
        {
            await FlipAsync(index == 0 ? DifferenceTo([.. flipped]) : flipped, Past.EndOf(day, calendar), cancellationToken);
        }

        var present = await KeysAsync($"SELECT subject FROM {_tables.SegmentMembers} WHERE {_own}");
        await FlipAsync(DifferenceTo(present), now, cancellationToken);
        Sql latest = $"(SELECT max(at) FROM {history} AND subject = members.subject)";
        await session.ExecuteAsync(
            $"UPDATE {_tables.SegmentMembers} AS members SET entered_at = {latest} WHERE {_own} AND entered_at <> {latest}",
            cancellationToken);

        async Task<HashSet<object>> KeysAsync(Sql query) =>
            [.. await session.QueryAsync(query, row => segment.Model.ReadKey(row, 0), cancellationToken)];
    }

    private HashSet<object> DifferenceTo(HashSet<object> wanted)
    {
        wanted.SymmetricExceptWith(_members);
        return wanted;
    }

    private async Task FlipAsync(IEnumerable<object> subjects, Instant at, CancellationToken cancellationToken)
    {
        _version++;
        foreach (var same in subjects.ToLookup(subject => _members.Add(subject) || !_members.Remove(subject)))
        {
            var written = await session.ExecuteAsync(
                $"""
                INSERT INTO {_tables.SegmentHistory} (subject, segment, version, at, entered, quiet)
                SELECT subject, {segment.Id}, {_version}, {at}, {same.Key}, TRUE
                FROM ({session.Provider.Dialect.RowsOf(_tables.KeyType, [.. same])}) flipped
                WHERE NOT {Tombstone.Exists(session.Provider, segment.Model, $"subject")}
                """,
                cancellationToken);
            (same.Key ? ref _entries : ref _exits) += written;
        }
    }
}

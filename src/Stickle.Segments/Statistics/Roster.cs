using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Segments.Membership;
using Stickle.Storage;

namespace Stickle.Segments.Statistics;

/// <summary>
/// Keeps all of a model's rows as the members of a segment with no name, so that a model has the statistics that a segment has.
/// </summary>
internal sealed class Roster(StickleRuntime runtime, SegmentQuery query, SegmentInput input)
{
    /// <summary>The caller holds the lock of the statistics.</summary>
    public async Task RefreshAsync(
        StorageSession session, StickleModel model, StatisticsStore store, CancellationToken cancellationToken)
    {
        // An app with no segments need not have said what a job does about its tenants.
        if (input.UndecidedFilters is [_, ..])
        {
            return;
        }

        // It changes no row, but takes turns with an erasure as every change of members does.
        var (id, tables, everyone) = (model.RosterId, session.Tables.For(model), new Everyone(model));
        await session.ExecuteAsync($"UPDATE {session.Tables.Segments} SET version = version WHERE id = {id}", cancellationToken);
        var version = await session.NumberAsync(
            $"SELECT max(version) FROM {tables.SegmentHistory} WHERE segment = {id}", cancellationToken);
        var stored = new StoredSegment(everyone, new(id, model.Id, everyone.Info) { Version = version });
        var diff = new MembershipDiff(runtime, session, stored, runtime.Now) { Audience = Audience.None };
        var keys = await query.KeysAsync(everyone, subjects: null, cancellationToken);
        var (entered, _) = await diff.ApplyAsync(keys, cancellationToken);
        if (entered == 0)
        {
            return;
        }

        // One that is seen for the first time was there on the day of its first fact.
        var calendar = runtime.Schema.Ready(caller: null).Calendar;
        Sql own = $"subject IN (SELECT subject {diff.Changes} AND entered)";
        var firstDays = await session.QueryAsync(
            $"""
            SELECT subject, min(day) FROM (
                SELECT subject, day, 0 AS known FROM {tables.Daily} WHERE {own} AND {OfModel()}
                UNION ALL SELECT subject, day, 0 FROM {tables.AttributeHistory} WHERE {own} AND {OfModel()}
                UNION ALL SELECT subject, NULL, 1 FROM {tables.SegmentHistory} WHERE {own} AND segment = {id} AND NOT entered
            ) facts GROUP BY subject HAVING max(known) = 0 AND min(day) < {calendar.DayOf(runtime.Now)}
            """,
            row => (Subject: model.ReadKey(row, 0), Day: row.GetInt32(1)),
            cancellationToken);
        foreach (var same in firstDays.GroupBy(first => first.Day, first => first.Subject))
        {
            var at = calendar.StartOf(same.Key);
            var these = session.Provider.Dialect.IsOneOf($"subject", model.KeyType, [.. same]);
            await session.ExecuteAsync(
                $"""
                UPDATE {tables.SegmentHistory} SET at = {at} WHERE segment = {id} AND {these};
                UPDATE {tables.SegmentMembers} SET entered_at = {at} WHERE segment = {id} AND {these}
                """,
                cancellationToken);
        }

        if (firstDays.Count > 0)
        {
            await store.ReopenAsync(id, firstDays.Min(first => first.Day), cancellationToken);
        }

        // Looked up row by row, so that the subjects and not the model's many metrics lead the search.
        Sql OfModel() =>
            $"EXISTS (SELECT 1 FROM {session.Tables.Metrics} named WHERE named.id = metric AND named.model = {model.Id})";
    }
}

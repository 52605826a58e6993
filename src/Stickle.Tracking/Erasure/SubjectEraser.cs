using Stickle.Facts;
using Stickle.Groups;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Operations;
using Stickle.Retention;
using Stickle.Segments;
using Stickle.Storage;
using Stickle.Writing;

namespace Stickle.Erasure;

/// <summary>
/// Erases a subject in one transaction that holds the segments and the subject. Whatever else writes about a subject takes
/// one of those locks and then looks for its tombstone, so it either comes first and is deleted, or comes later and is ignored.
/// </summary>
internal sealed class SubjectEraser(StickleRuntime runtime)
{
    /// <summary>Returns how many events, requests and attribute values were deleted.</summary>
    public Task<long> EraseAsync(StickleModel model, object subject, CancellationToken cancellationToken) =>
        StickleTelemetry.TraceAsync("stickle.erase", async _ =>
        {
            var names = new HashSet<object>();
            var facts = await PoliteTransaction.RunAsync(
                runtime,
                runtime.Options.Segments.ExportTimeout + runtime.Options.Queue.RetryFor,
                session => EraseAsync(session, model, subject, names, cancellationToken),
                cancellationToken);
            using var outside = StickleRuntime.OutsideAmbientTransaction();
            await UnusedNames.DeleteAsync(runtime, [model, model.Anonymous], names, cancellationToken);
            return facts;
        });

    /// <summary>Returns whether there was a tombstone. Those of its anonymous ids stay, as nothing links them to it.</summary>
    public Task<bool> LiftAsync(StickleModel model, object subject, CancellationToken cancellationToken) =>
        PoliteTransaction.RunAsync(
            runtime,
            async session => await session.ExecuteAsync(
                $"DELETE FROM {session.Tables.Tombstones} WHERE hash = {Tombstone.Hash(session.Provider, model, $"{subject}")}",
                cancellationToken) > 0,
            cancellationToken);

    private async Task<long> EraseAsync(
        StorageSession session, StickleModel model, object subject, HashSet<object> names, CancellationToken cancellationToken)
    {
        session.TimeoutSeconds = 0;
        await session.Provider.LockSegmentsAsync(session, cancellationToken);
        await session.Provider.LockAsync(session, SubjectRows.OutboxLock, wait: true, cancellationToken);

        // Anonymous ids are held before their subject, as by every writer. Once it is held, no more can join them.
        var rows = new SubjectRows(session, model, [subject]);
        await (await VisitorsAsync()).HoldExistingAsync(cancellationToken);
        await rows.HoldAsync(cancellationToken);
        var visitors = await VisitorsAsync();

        var metrics = await session.QueryAsync(
            $"SELECT kind, name FROM {session.Tables.Metrics} WHERE id IN (SELECT metric FROM {rows.Daily})",
            row => Metric.Of(model.Id, (MetricKind)row.GetInt16(0), row.GetString(1)),
            cancellationToken);
        names.UnionWith(metrics.SelectMany(metric => new object[] { metric.Id, metric.In(model.Anonymous.Id).Id }));
        var facts = await session.NumberAsync(
            $"SELECT (SELECT count(*) FROM {rows.Events}) + (SELECT count(*) FROM {rows.AttributeHistory})", cancellationToken);
        await TouchGroupsAsync(session, model, subject, cancellationToken);
        await visitors.EraseAsync(cancellationToken);
        await rows.EraseAsync(cancellationToken);
        return facts;

        async Task<SubjectRows> VisitorsAsync() =>
            new(
                session,
                model.Anonymous,
                await session.QueryAsync(
                    model.Anonymous.MergedInto(session.Tables, subject),
                    row => row.GetValue(0),
                    cancellationToken));
    }

    // Its groups lose its facts. The marks are quiet, so that no listener hears of what follows from that either.
    private async Task TouchGroupsAsync(
        StorageSession session, StickleModel model, object subject, CancellationToken cancellationToken)
    {
        var groups = runtime.Options.Segments.Live
            ? await new GroupLookup(runtime).GroupsOfAsync(session, model, [subject], cancellationToken)
            : [];
        foreach (var (group, keys) in groups)
        {
            await session.Provider.Facts.TouchAsync(
                session, group, [.. keys.Select(key => Touch.Now(key, quiet: true))], cancellationToken);
        }
    }
}

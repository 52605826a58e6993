using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Storage;

namespace Stickle.Segments.Outbox;

/// <summary>
/// Gives each new transition to the listeners that want it. A worker does this, and not whoever recorded the transition,
/// which may be a process without the handlers.
/// </summary>
internal sealed class OutboxRouter(StickleRuntime runtime, SegmentCatalog catalog, IEnumerable<ISegmentListenerSource> sources)
{
    public IEnumerable<ISegmentListener> Listeners => sources.SelectMany(source => source.Listeners);

    /// <summary>Routes what is new, and returns the listeners that have something due.</summary>
    public async Task<List<ISegmentListener>> RouteAsync(CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var waiting = await WaitingAsync(session, cancellationToken);
        if (waiting.Contains(""))
        {
            session.TimeoutSeconds = 0;
            await session.AtomicallyAsync(() => RouteAsync(session, cancellationToken), cancellationToken);
            waiting = await WaitingAsync(session, cancellationToken);
        }

        return [.. Listeners.Where(listener => waiting.Contains(listener.Name))];
    }

    private async Task<List<string>> WaitingAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var now = Sql.Value(runtime.Now);
        var probes = (
            from outbox in runtime.Models.All.Select(model => session.Tables.For(model).Outbox).Distinct()
            from name in Listeners.Select(listener => listener.Name).Append("")
            select (Sql)$"SELECT {name} WHERE EXISTS (SELECT 1 FROM {outbox} WHERE listener = {name} AND next_at <= {now})"
        ).ToList();
        var waiting = new List<string>();
        foreach (var some in probes.Chunk(200))
        {
            waiting.AddRange(await session.QueryAsync(Sql.UnionAll(some), row => row.GetString(0), cancellationToken));
        }

        return waiting;
    }

    private async Task RouteAsync(StorageSession session, CancellationToken cancellationToken)
    {
        if (!await session.Provider.LockAsync(session, SubjectRows.OutboxLock, wait: false, cancellationToken))
        {
            return;
        }

        var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        foreach (var model in runtime.Models.All)
        {
            // A version commits whole and after the one before it, so those up to the newest seen here are all there.
            var outbox = session.Tables.For(model).Outbox;
            var newest = await session.QueryAsync(
                $"SELECT segment, max(version) FROM {outbox} WHERE listener = '' AND model = {model.Id} GROUP BY segment",
                row => (Segment: row.GetInt64(0), Version: row.GetInt64(1)),
                cancellationToken);
            foreach (var (id, version) in newest)
            {
                // A class that this build lacks has handlers that it lacks too.
                if (rows.Find(row => row.Id == id) is not { } segment || (!segment.Archived && catalog.Resolve(segment) is null))
                {
                    continue;
                }

                Sql unrouted = $"FROM {outbox} WHERE listener = '' AND segment = {id} AND version <= {version}";
                var copies =
                    from listener in Listeners
                    let wants = (Entries: listener.Wants(segment, entered: true), Exits: listener.Wants(segment, entered: false))
                    where wants.Entries || wants.Exits
                    select (Sql)$"""
                        INSERT INTO {outbox} (subject, segment, version, position, at, next_at, model, entered, listener)
                        SELECT subject, segment, version, position, at, next_at, model, entered, {listener.Name}
                        {unrouted} AND CASE WHEN entered THEN {wants.Entries} ELSE {wants.Exits} END
                        """;
                await session.ExecuteAsync(Sql.Join(";\n", copies.Append((Sql)$"DELETE {unrouted}")), cancellationToken);
            }
        }
    }
}

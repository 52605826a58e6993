using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Live;

/// <summary>
/// The touches that were waiting when a run of exports began, which therefore sees their facts. A run of every segment settles
/// them: far faster than live passes after a large import, and the only way where no worker runs.
/// </summary>
internal sealed class TouchBacklog(StickleRuntime runtime, Instant now)
{
    private readonly Lazy<long> _claim = new(FactRules.NextSequence);

    /// <summary>Taken from the real clock under the lock, so a later run has a greater one.</summary>
    public long Claim => _claim.Value;

    /// <summary>Only a run that is to remove them takes them from another.</summary>
    public static async Task<TouchBacklog> ClaimAsync(StickleRuntime runtime, bool toRemove, CancellationToken cancellationToken)
    {
        var now = runtime.Now;
        var backlog = new TouchBacklog(runtime, now);
        await backlog.ForEachModelAsync(
            (touches, ofModel) => $"""
                UPDATE {touches} SET claim = {backlog.Claim}
                WHERE {ofModel} AND due_at <= {now + Touch.Slack} AND (claim IS NULL OR {toRemove})
                """,
            _ => true,
            cancellationToken);
        return backlog;
    }

    /// <summary>Removes them, unless another version of the app has a segment that still needs them.</summary>
    public Task RemoveAsync(SegmentCatalog catalog, CancellationToken cancellationToken) => ForEachModelAsync(
        (touches, ofModel) => $"DELETE FROM {touches} WHERE {ofModel} AND claim = {Claim} AND due_at <= {now}",
        rows => rows.TrueForAll(row => row.Archived || catalog.Resolve(row) is not null),
        cancellationToken);

    private async Task ForEachModelAsync(
        Func<Sql, Sql, Sql> statement, Func<List<SegmentRow>, bool> applies, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        if (!applies(await SegmentRow.ReadAsync(session, id: null, cancellationToken)))
        {
            return;
        }

        await session.AtomicallyAsync(
            async () =>
            {
                await session.Provider.LockAsync(session, LivePass.LockName, wait: true, cancellationToken);
                foreach (var model in runtime.Models.All)
                {
                    Sql ofModel = $"model = {model.Id} AND segment = {Touch.EverySegment}";
                    await session.ExecuteAsync(statement(session.Tables.For(model).Touches, ofModel), cancellationToken);
                }
            },
            cancellationToken);
    }
}

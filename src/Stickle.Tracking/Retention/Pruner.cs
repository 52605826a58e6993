using Stickle.Hosting;
using Stickle.Operations;
using Stickle.Schema;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Retention;

/// <summary>What one sweep did.</summary>
/// <param name="Settings">The horizons now in force.</param>
/// <param name="Events">Raw events deleted row by row, which leaves out those in dropped partitions.</param>
/// <param name="Rollups">Daily rollups deleted.</param>
/// <param name="Visitors">Anonymous ids deleted whole.</param>
/// <param name="PartitionsCreated">Over all types of key.</param>
/// <param name="PartitionsDropped">Over all types of key.</param>
internal sealed record PruneReport(
    DatabaseSettings Settings, long Events, long Rollups, long Visitors, int PartitionsCreated, int PartitionsDropped)
{
    public IReadOnlyList<string> Problems { get; init; } = [];
}

/// <summary>
/// Applies retention and looks after partitions. It commits the new horizons before it deletes anything, so nothing that reads
/// the database takes a half-deleted day for a whole one. Every step can be repeated, or run twice at once.
/// </summary>
internal sealed class Pruner(StickleRuntime runtime, FactWriter writer) : IRecurringJob
{
    // How long the other instances leave a sweep to the one that took it.
    private static readonly TimeSpan Lease = TimeSpan.FromHours(1);

    public string Name => "prune";

    public TimeSpan Interval => TimeSpan.FromMinutes(10);

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        foreach (
            var keyType in runtime.Models.All.SelectMany(model => new[] { model.KeyType, model.Anonymous.KeyType }).Distinct())
        {
            await new PartitionKeeper(runtime).CreateAheadAsync(keyType, cancellationToken);
        }

        // A due time that is days away was set under another clock.
        var now = runtime.Now;
        var (settings, isDue) = await PoliteTransaction.RunAsync(
            runtime,
            async session => (
                await AdvanceAsync(session, cancellationToken),
                await session.ExecuteAsync(
                    $"""
                    UPDATE {session.Tables.Settings} SET sweep_due = {now + Lease}
                    WHERE sweep_due IS NULL OR sweep_due <= {now} OR sweep_due > {now + TimeSpan.FromDays(2)}
                    """,
                    cancellationToken) == 1),
            cancellationToken);
        if (isDue)
        {
            await SweepAsync(settings, briefly: true, cancellationToken);
        }
    }

    /// <summary>Sweeps now, whether or not that is due.</summary>
    /// <param name="repartition">Whether to move a large month out of the default partition, however long the app waits.</param>
    /// <param name="cancellationToken">Stops between steps. The next sweep goes on from there.</param>
    public async Task<PruneReport> PruneAsync(bool repartition, CancellationToken cancellationToken) => await SweepAsync(
        await PoliteTransaction.RunAsync(runtime, session => AdvanceAsync(session, cancellationToken), cancellationToken),
        briefly: !repartition,
        cancellationToken);

    // Horizons never move back: what is gone stays gone when the options are relaxed.
    private async Task<DatabaseSettings> AdvanceAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var (stored, options) = (await DatabaseSettings.LockAsync(session, cancellationToken), runtime.Options.Retention);
        var today = stored.Calendar.DayOf(runtime.Now);
        var rollups = new[] { stored.RollupsFromDay, DaysAgo(options.RollupDays) }.Max();
        var raw = new[] { stored.RawFromDay, DaysAgo(options.RawEventDays), rollups }.Max();
        var settings = stored with { RawFromDay = raw, RollupsFromDay = rollups };
        if (settings != stored)
        {
            await session.ExecuteAsync(
                $"UPDATE {session.Tables.Settings} SET raw_from_day = {raw}, rollups_from_day = {rollups}, sweep_due = NULL",
                cancellationToken);
        }

        return settings;

        int? DaysAgo(int? days) => (long)today - days > stored.Calendar.DayOf(Facts.FactRules.Earliest) ? today - days : null;
    }

    private Task<PruneReport> SweepAsync(DatabaseSettings settings, bool briefly, CancellationToken cancellationToken) =>
        StickleTelemetry.TraceAsync("stickle.prune", async _ =>
        {
            runtime.Schema.Observe(settings);
            await using var session = await runtime.OpenAsync(cancellationToken);
            session.TimeoutSeconds = 0;
            var models = await ModelRegistry.ReadAsync(session, name: null, cancellationToken);
            var (events, rollups, visitors, partitions) = (0L, 0L, 0L, new PartitionKeeper(runtime));
            foreach (var alike in models.GroupBy(model => model.KeyType))
            {
                await partitions.DropAsync(alike.Key, settings.RawFrom, cancellationToken);
                foreach (var model in alike)
                {
                    var sweep = new ModelSweep(runtime, writer, session, model, settings);
                    events += await sweep.EventsAsync(cancellationToken);
                    visitors += await sweep.VisitorsAsync(cancellationToken);
                    rollups += await sweep.RollupsAsync(cancellationToken);
                }

                await partitions.CreateAheadAsync(alike.Key, cancellationToken);
                await partitions.RehouseAsync(alike.Key, briefly, cancellationToken);
            }

            await UnusedNames.DeleteAsync(runtime, models, among: null, cancellationToken);

            // The commit marks that ended processes, and failed attempts, have left behind.
            await session.ExecuteAsync(
                $"DELETE FROM {session.Tables.Leases} WHERE expires_at < {Instant.From(TimeProvider.System.GetUtcNow().AddDays(-1))}",
                cancellationToken);
            var tomorrow = settings.Calendar.StartOf(settings.Calendar.DayOf(runtime.Now) + 1);
            await session.ExecuteAsync(
                $"UPDATE {session.Tables.Settings} SET sweep_due = {tomorrow} WHERE sweep_due IS NOT NULL", cancellationToken);
            return new PruneReport(settings, events, rollups, visitors, partitions.Created, partitions.Dropped)
            {
                Problems = partitions.Problems,
            };
        });
}

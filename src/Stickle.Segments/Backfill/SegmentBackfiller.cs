using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Export;
using Stickle.Segments.Statistics;
using Stickle.Time;

namespace Stickle.Segments.Backfill;

internal sealed class SegmentBackfiller(
    StickleRuntime runtime,
    SegmentCatalog catalog,
    SegmentClasses classes,
    SegmentInput input,
    SegmentExporter exporter,
    DailyStatistics statistics) : ISegmentBackfiller
{
    public Task<SegmentBackfill> BackfillAsync<TSegment>(DateOnly first, CancellationToken cancellationToken)
        where TSegment : ISegment => OneAsync(classes.Of(typeof(TSegment)), first, cancellationToken);

    public async Task<SegmentBackfill> BackfillByNameAsync<TEntity>(
        string name, DateOnly first, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var segment = await catalog.FindAsync(runtime.Models.Of(typeof(TEntity)), name, cancellationToken);
        return await OneAsync(segment, first, cancellationToken);
    }

    public async Task<IReadOnlyList<SegmentBackfill>> BackfillAllAsync(DateOnly first, CancellationToken cancellationToken) =>
        await RunAsync(only: null, first, progress: null, cancellationToken);

    /// <summary>Backfills one segment, which comes last after any new ones that it reads, or with none given all.</summary>
    public async Task<List<SegmentBackfill>> RunAsync(
        SegmentDefinition? only, DateOnly first, Action<string, double?>? progress, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var segments = await catalog.ListAsync(cancellationToken);
        var settings = runtime.Schema.Ready(caller: null);
        var (calendar, fromDay) = (settings.Calendar, DayCalendar.NumberOf(first));
        var today = calendar.DayOf(runtime.Now);
        var earliest = settings.RollupsFromDay ?? calendar.DayOf(FactRules.Earliest);
        if (fromDay < earliest || fromDay > today)
        {
            throw new StickleInputException(
                $"A backfill cannot start on {IsoText.Format(first)}. "
                + $"Choose a day from {IsoText.Format(DayCalendar.DateOf(earliest))}, "
                + $"before which no facts are kept, to today, {IsoText.Format(DayCalendar.DateOf(today))}.");
        }

        var past = new PastQuery(runtime, input, calendar);
        var plan = new BackfillPlan(segments, past, calendar, fromDay, today) { RebuildsAll = only is null };
        foreach (var segment in only is null ? segments.Select(stored => stored.Definition) : [only])
        {
            if (await plan.AddAsync(segment, cancellationToken) is { } refusal && only is not null)
            {
                throw new StickleInputException(refusal);
            }
        }

        var results = new List<SegmentBackfill>();
        foreach (var (segment, refusal) in plan.Steps)
        {
            if (refusal is not null)
            {
                results.Add(new(segment.Model.Name, segment.Name) { Refusal = refusal });
                continue;
            }

            var days = await past.DaysAsync(
                segment, fromDay, today, done => progress?.Invoke(segment.Name, done), cancellationToken);
            var (entries, exits) = await StoreAsync(segment, calendar, fromDay, days, cancellationToken);
            results.Add(new(segment.Model.Name, segment.Name) { Days = today - fromDay + 1, Entries = entries, Exits = exits });
        }

        progress?.Invoke("Statistics", null);
        foreach (var model in runtime.Models.All.Where(model => only is null || results.Exists(one => one.Model == model.Name)))
        {
            await statistics.RecordAsync(model, cancellationToken);
        }

        return results;
    }

    // What is pending is not the backfill's doing, so the segment and its readers get an ordinary export first. The readers'
    // quiet export follows at once, so that it hides only what the new history causes. One that fails is tried again.
    private async Task<(long Entries, long Exits)> StoreAsync(
        SegmentDefinition segment, DayCalendar calendar, int fromDay, List<DayChange> days, CancellationToken cancellationToken)
    {
        bool IsReader(StoredSegment stored) => stored.Row.Reads.Contains(segment.Id);

        var pending = new ExportRequest(stored => stored.Row.Id == segment.Id || IsReader(stored)) { IsBackfill = true };
        (await exporter.RunAsync(pending, cancellationToken)).ThrowIfFailed(segment);
        await using var session = await runtime.OpenAsync(cancellationToken);
        var written = await new HistoryRewrite(session, catalog, segment, calendar)
            .RunAsync(fromDay, days, runtime.Now, cancellationToken);
        await exporter.RunAsync(new(IsReader) { IsBackfill = true }, cancellationToken);
        return written;
    }

    private async Task<SegmentBackfill> OneAsync(
        SegmentDefinition segment, DateOnly first, CancellationToken cancellationToken) =>
        (await RunAsync(segment, first, progress: null, cancellationToken))[^1];
}

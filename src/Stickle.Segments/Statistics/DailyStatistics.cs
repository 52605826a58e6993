using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;

namespace Stickle.Segments.Statistics;

/// <summary>Brings each model's roster up to date, and stores the figures of the days that have ended.</summary>
internal sealed class DailyStatistics(StickleRuntime runtime, Roster roster) : IRecurringJob
{
    public string Name => "record-statistics";

    public TimeSpan Interval => TimeSpan.FromHours(1);

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        foreach (var model in runtime.Models.All)
        {
            await RecordAsync(model, cancellationToken);
        }
    }

    /// <summary>Leaves the model alone if another instance is at it.</summary>
    public async Task RecordAsync(StickleModel model, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        var calendar = runtime.Schema.Ready(caller: null).Calendar;
        var store = new StatisticsStore(session, model, calendar);

        // An export that began before midnight may still add transitions to the day.
        var untilDay = calendar.DayOf(runtime.Now - runtime.Options.Segments.ExportTimeout);
        await UnderLockAsync(() => roster.RefreshAsync(session, model, store, cancellationToken));
        await UnderLockAsync(async () =>
        {
            var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
            var due = new List<(long Segment, int Open)>();
            var ids = rows.Where(row => row.Model == model.Id && !row.Archived).Select(row => row.Id);
            foreach (var id in ids.Append(model.RosterId))
            {
                if (await store.ExtentAsync(id, cancellationToken) is var (_, open) && open < untilDay)
                {
                    due.Add((id, open));
                }
            }

            foreach (var same in due.GroupBy(segment => segment.Open, segment => segment.Segment))
            {
                await store.CloseAsync(same, same.Key, untilDay, cancellationToken);
            }
        });

        Task UnderLockAsync(Func<Task> work) => session.AtomicallyAsync(
            async () => await (await store.LockAsync(wait: false, cancellationToken) ? work() : Task.CompletedTask),
            cancellationToken);
    }
}

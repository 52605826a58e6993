using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Hosting;
using Stickle.Hybridly;
using Stickle.Operations;
using Stickle.Queueing;
using Stickle.Segments.Definitions;
using Stickle.Storage;

namespace Stickle.Dashboard.Status;

internal static class StatusPage
{
    private const int ParkedShown = 50;
    private const int MaxCounted = 100_000;

    public static void MapTo(RouteGroupBuilder pages)
    {
        pages.MapGet("/status", (Delegate)ShowAsync);
        pages.MapPost("/status/retry", (Delegate)RetryAsync);
    }

    private static async Task<IResult> ShowAsync(HttpContext http)
    {
        var (runtime, journal, aborted) = (http.Get<StickleRuntime>(), http.Get<Journal>(), http.RequestAborted);
        await journal.SaveAsync(aborted);
        await using var session = await runtime.OpenAsync(aborted);
        var (now, runs) = (runtime.Now, await Journal.RunsAsync(session, aborted));
        var parked = await http.Get<IParkedDeliveries>().ListAsync(ParkedShown, aborted);
        return Hybrid.View("status.index", new
        {
            Queue = new { http.Get<FactQueue>().Size, runtime.Options.Queue.Capacity },
            Waiting = new
            {
                Subjects = await CountAsync(tables => $"{tables.Touches} WHERE NOT quiet AND due_at <= {now}"),
                Deliveries = await CountAsync(tables => $"{tables.Outbox} WHERE next_at IS NOT NULL"),
                Parked = await CountAsync(tables => $"{tables.Outbox} WHERE next_at IS NULL"),
                Max = MaxCounted,
            },
            Losses = await journal.LossesAsync(session, aborted),
            Jobs = http.Get<IEnumerable<IRecurringJob>>().OrderBy(job => job.Name, StringComparer.Ordinal).Select(job => new
            {
                job.Name,
                Every = job.Interval.TotalSeconds,
                Last = runs.Find(run => run.Name == job.Name),
            }),
            FailedSegments =
                from row in await SegmentRow.ReadAsync(session, id: null, aborted)
                join model in runtime.Models.All on row.Model equals model.Id
                where row is { Error: not null, Archived: false }
                select new { Model = model.Name, row.Info.Name, row.Info.Title, row.Error },
            Parked = parked.Select(one => new
            {
                one.Delivery.Id,
                one.Listener,
                Model = one.Delivery.Model.Name,
                Key = SubjectReader.KeyText(one.Delivery.Model, one.Delivery.Subject),
                Segment = one.Delivery.SegmentName,
                one.Delivery.Entered,
                At = one.Delivery.At.Utc,
                one.Attempts,
                one.Error,
            }),
        });

        async Task<long> CountAsync(Func<SubjectTables, Sql> rows)
        {
            var total = 0L;
            foreach (var tables in runtime.Models.All.Select(model => session.Tables.For(model)).Distinct())
            {
                total += await session.NumberAsync(
                    $"SELECT count(*) FROM (SELECT 1 FROM {rows(tables)} LIMIT {MaxCounted}) counted", aborted);
            }

            return total;
        }
    }

    /// <summary>Retries the delivery with this <c>id</c> and <c>listener</c>, or with no id, all.</summary>
    private static async Task<IResult> RetryAsync(HttpContext http)
    {
        var (deliveries, id) = (http.Get<IParkedDeliveries>(), http.Parameter("id"));
        var chosen = id is null ? null : (await deliveries.ListAsync(cancellationToken: http.RequestAborted))
            .FirstOrDefault(one => one.Delivery.Id.ToString() == id && one.Listener == http.Parameter("listener"));
        var retried = id is not null && chosen is null ? 0 : await deliveries.RetryAsync(chosen, http.RequestAborted);
        http.Flash("success", retried switch
        {
            0 => "Nothing was parked any more.",
            1 => "The delivery will be tried again.",
            _ => $"{retried} deliveries will be tried again.",
        });
        return Hybrid.Redirect($"{http.HybridRoot()}/status");
    }
}

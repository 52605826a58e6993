using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Segments;
using Stickle.Hosting;
using Stickle.Hybridly;
using Stickle.Models;

namespace Stickle.Dashboard.Overview;

internal static class OverviewPage
{
    private const int Movers = 6;

    public static async Task<IResult> ShowAsync(HttpContext http, CancellationToken cancellationToken)
    {
        var (runtime, figures) = (http.Get<StickleRuntime>(), http.Get<DailyFigures>());
        var today = (await http.CalendarAsync()).DayOf(runtime.Now);
        var active = new List<(StickleModel Model, (int, int) Days)>();
        foreach (var one in runtime.Models.All.OrderBy(one => one.Name != "user").ThenBy(one => one.Name, StringComparer.Ordinal))
        {
            if (await figures.ExtentAsync(one, today, cancellationToken) is { } extent)
            {
                active.Add((one, extent));
            }
        }

        if (active is [])
        {
            var hasApp = http.GetEndpoint()!.Metadata.GetMetadata<OpenToLoopback>() is null;
            var hasWriteKey = !string.IsNullOrEmpty(runtime.Options.Protocol.WriteKey);
            return Hybrid.View("overview.guide", new { hasApp, hasWriteKey });
        }

        var (model, days) = active.FirstOrDefault(one => one.Model.Name == http.Parameter("model"), active[0]);
        var period = Period.Of(http, days, today);
        return Hybrid.View("overview.index", new
        {
            Model = model.Name,
            ActiveModels = active.ConvertAll(one => one.Model.Name),
            Period = period,
            Activity = Hybrid.Lazy(() => figures.ActivityAsync(model, period, cancellationToken)),
            TopPages = Hybrid.Deferred(() => figures.TopPagesAsync(model, period, cancellationToken)),
            Movers = Hybrid.Deferred(() => MoversAsync(http.Get<ISegmentReader>(), period, cancellationToken)),
        });
    }

    private static async Task<List<SegmentTrend>> MoversAsync(
        ISegmentReader reader, Period period, CancellationToken cancellationToken)
    {
        var segments = (await reader.ListAsync(cancellationToken)).Where(segment => !segment.IsArchived);
        return
        [
            .. (await SegmentTrend.ReadAsync(reader, segments, period, cancellationToken))
                .Where(trend => trend.Sizes is [.., var last] && last != trend.StartSize)
                .OrderByDescending(trend => Math.Abs(trend.Sizes[^1] - trend.StartSize))
                .Take(Movers),
        ];
    }
}

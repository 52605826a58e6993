using Stickle.Dashboard.Overview;
using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Hosting;
using Stickle.Hybridly;
using Stickle.Time;

namespace Stickle.Dashboard.Explorer;

internal static class ExplorerPage
{
    public static void MapTo(RouteGroupBuilder pages)
    {
        pages.MapGet("/{model}", ShowAsync);
        pages.MapGet("/{model}/matches.csv", DownloadAsync);
    }

    // A link whose filter is no longer valid still opens, so that it can be mended. It matches no one until then.
    private static async Task<IResult> ShowAsync(HttpContext http, CancellationToken cancellationToken)
    {
        if (Starters.WhoDid(http) is { } id)
        {
            return Hybrid.Redirect($"{http.HybridRoot()}/{Uri.EscapeDataString(http.Model().Name)}?filter={id}");
        }

        var (model, refined) = (http.Model(), await http.OpenFilterAsync(http.Parameter("filter")));
        var list = new SubjectList(http, model, refined, http.Parameter("search"));
        return Hybrid.View("explorer.index", new
        {
            Model = model.Name,
            Filter = new { Id = http.Parameter("filter"), Words = refined.Text, refined.IsValid },
            Everyone = Hybrid.Lazy(() => http.Get<SubjectReader>().EntitiesOf(model).CountAsync(null, cancellationToken)),
            Guide = Hybrid.Lazy(() => GuideAsync(http)),
            Matches = Hybrid.Lazy(list.PageAsync),
            Lists = Hybrid.Lazy(async () => (await http.Get<ISegmentReader>().ListAsync(cancellationToken))
                .Where(segment => segment.Owner == model && segment.Kind == SegmentKind.Static)
                .Select(segment => segment.Name)
                .ToList()),
        });
    }

    private static async Task<object> GuideAsync(HttpContext http)
    {
        var calendar = await http.CalendarAsync();
        var today = calendar.DayOf(http.Get<StickleRuntime>().Now);
        var data = await http.Get<DailyFigures>().ExtentAsync(http.Model(), today, http.RequestAborted);
        var end = Period.EndOf(data?.Last ?? today, today);
        var dataEnd = end < today ? DayCalendar.DateOf(end) : (DateOnly?)null;

        // Only the tool can stop its clock.
        var isTool = http.GetEndpoint()!.Metadata.GetMetadata<OpenToLoopback>() is not null;
        var lastSecond = isTool ? (calendar.StartOf(end + 1) - TimeSpan.FromSeconds(1)).ToString() : null;
        return new { dataEnd, lastSecond, Starters = Starters.For(http, dataEnd) };
    }

    private static async Task<IResult> DownloadAsync(HttpContext http, CancellationToken cancellationToken)
    {
        var filter = await http.ValidFilterAsync(http.Parameter("filter"));
        var rows = new SubjectList(http, http.Model(), filter, http.Parameter("search")).Rows;
        return PageRequest.Csv(http.Model().Name, body => rows.WriteCsvAsync(body, cancellationToken));
    }
}

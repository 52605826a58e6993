using System.Text.Json.Nodes;
using Stickle.Attributes;
using Stickle.Dashboard.Explorer;
using Stickle.Dashboard.Overview;
using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Hosting;
using Stickle.Hybridly;
using Stickle.Segments.Definitions;
using Stickle.Segments.Explaining;
using Stickle.Time;

namespace Stickle.Dashboard.Segments;

internal static class SegmentPages
{
    private const int RecentTransitions = 8;
    private const int BackfillDays = 90;

    public static void MapTo(RouteGroupBuilder pages)
    {
        pages.MapGet("/{model}/segments", ListAsync);
        pages.MapGet("/{model}/segments/{id}", ShowAsync);
        pages.MapGet("/{model}/segments/{id}/members.csv", DownloadAsync);
    }

    private static async Task<IResult> ListAsync(HttpContext http, CancellationToken cancellationToken)
    {
        var (model, reader) = (http.Model(), http.Get<ISegmentReader>());
        var segments = (await reader.ListAsync(cancellationToken))
            .Where(segment => segment.Owner == model)
            .OrderBy(segment => segment.IsArchived).ThenBy(segment => segment.Title, StringComparer.OrdinalIgnoreCase)
            .ToList();
        var period = await PeriodAsync(http, segments);
        var trends = await SegmentTrend.ReadAsync(reader, segments, period, cancellationToken);
        return Hybrid.View("segments.index", new { Model = model.Name, Period = period, Segments = trends });
    }

    private static async Task<IResult> ShowAsync(HttpContext http, CancellationToken cancellationToken)
    {
        var (segment, reader) = (await http.SegmentAsync(), http.Get<ISegmentReader>());
        var period = await PeriodAsync(http, [segment]);
        var columns = await http.Get<SubjectReader>().ColumnsAsync(segment.Owner, cancellationToken);
        var numbers = columns.Where(column => column.Type == AttributeType.Number).ToList();
        var charted = (numbers.Find(column => column.Name == http.Parameter("attribute")) ?? numbers.FirstOrDefault())?.Name;
        var members = new SubjectList(http, segment.Owner, filter: null, http.Parameter("search")) { Segment = segment };
        return Hybrid.View("segments.show", new
        {
            Segment = new SegmentCard(segment),
            Definition = Hybrid.Lazy(() => DefinitionAsync(http, segment)),
            Period = period,
            History = Hybrid.Lazy(() => SegmentHistory.ReadAsync(reader, segment, period, cancellationToken)),
            BackfillFrom = Hybrid.Lazy(() => BackfillFromAsync(http)),
            Numbers = numbers,
            Figures = Hybrid.Deferred(() => FiguresAsync(reader, segment, period, charted, cancellationToken)),
            Transitions = Hybrid.Lazy(() => TransitionsAsync(http, segment, cancellationToken)),
            Members = Hybrid.Lazy(members.PageAsync),
        });
    }

    private static async Task<IResult> DownloadAsync(HttpContext http, CancellationToken cancellationToken)
    {
        var segment = await http.SegmentAsync();
        return PageRequest.Csv(segment.Name, body => http.Get<ISegmentReader>().WriteCsvAsync(segment, body, cancellationToken));
    }

    // Where the data ended long ago, only a history that was backfilled into it has anything to show there.
    private static async Task<Period> PeriodAsync(HttpContext http, List<SegmentSummary> segments)
    {
        var calendar = await http.CalendarAsync();
        var today = calendar.DayOf(http.Get<StickleRuntime>().Now);
        var first = segments.Min(segment => segment.Row.HistoryFrom is { } from ? calendar.DayOf(from) : (int?)null) ?? today;
        var data = await http.Get<DailyFigures>().ExtentAsync(http.Model(), today, http.RequestAborted);
        return Period.Of(http, (first, data?.Last >= first ? data.Value.Last : today), today);
    }

    // The day that the dialog offers: 90 before the data ends, but none before there is any.
    private static async Task<DateOnly> BackfillFromAsync(HttpContext http)
    {
        var runtime = http.Get<StickleRuntime>();
        var settings = await runtime.Schema.ReadyAsync(caller: null, http.RequestAborted);
        var today = settings.Calendar.DayOf(runtime.Now);
        var data = await http.Get<DailyFigures>().ExtentAsync(http.Model(), today, http.RequestAborted);
        var usual = Period.EndOf(data?.Last ?? today, today) - BackfillDays;
        return DayCalendar.DateOf(Math.Max(usual, Math.Max(data?.First - 1 ?? usual, settings.RollupsFromDay ?? usual)));
    }

    private static async Task<object> DefinitionAsync(HttpContext http, SegmentSummary segment)
    {
        string words;
        try
        {
            words = http.Get<SegmentCatalog>().Resolve(segment.Row) is { } stored
                ? await http.Get<Explainer>().DescribeAsync(stored.Definition, http.RequestAborted)
                : "Its class is no longer in the app.";
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // A class is the app's code, and may throw anything. This is the page on which one looks into that.
            words = $"Its definition cannot be read. {error.Message}";
        }

        var origin = segment.Row.Info.Origin is { } made ? new { made.Filter, Blueprint = JsonNode.Parse(made.Blueprint) } : null;
        return new { Words = words, segment.Row.Info.Json, Origin = origin };
    }

    private static async Task<object?> FiguresAsync(
        ISegmentReader reader, SegmentSummary segment, Period period, string? attribute, CancellationToken cancellationToken) =>
        attribute is null ? null : new
        {
            Attribute = attribute,
            Days = (await reader.StatisticsAsync(segment, period.First, period.Last, [attribute], cancellationToken))
                .Select(day => (day.Date, Of: day.Attributes.GetValueOrDefault(attribute)))
                .Select(day => new { day.Date, day.Of?.Sum, day.Of?.Avg, day.Of?.Min, day.Of?.Max, Count = day.Of?.Count ?? 0 })
                .ToList(),
        };

    private static async Task<object> TransitionsAsync(
        HttpContext http, SegmentSummary segment, CancellationToken cancellationToken)
    {
        var model = segment.Owner;
        List<(object Subject, DateTime At, bool Entered)> rows;
        await using (var session = await http.Get<StickleRuntime>().OpenAsync(cancellationToken))
        {
            rows = await session.QueryAsync(
                $"""
                SELECT subject, at, entered FROM {session.Tables.For(model).SegmentHistory}
                WHERE segment = {segment.Row.Id} ORDER BY version DESC LIMIT {RecentTransitions}
                """,
                row => (model.ReadKey(row, 0), session.Provider.ReadInstant(row, 1).Utc, row.GetBoolean(2)),
                cancellationToken);
        }

        var names = await http.Get<SubjectReader>().NamesAsync(model, rows.ConvertAll(row => row.Subject), cancellationToken);
        return rows.ConvertAll(
            row => new { Key = SubjectReader.KeyText(model, row.Subject), Name = names[row.Subject], row.At, row.Entered });
    }
}

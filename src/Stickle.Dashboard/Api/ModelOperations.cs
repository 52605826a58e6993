using System.Text.Json;
using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Hosting;
using Stickle.Time;

namespace Stickle.Dashboard.Api;

internal static class ModelOperations
{
    private const int MaxKeys = 10_000;
    private const int UsualDays = 30;

    public static string[] StatisticsQuery { get; } = ["from", "to", "attribute"];

    public static Operation[] All { get; } =
    [
        Operation.Get("listModels", "/models", "The models, with their attributes", ModelsAsync),
        Operation.Send<Query, Matches>("query", HttpMethods.Post, "/{model}/query", "The keys that match a filter", QueryAsync),
        Operation.Get(
            "getModelStatistics",
            "/{model}/statistics",
            "The figures of all of a model's rows, by day",
            http => StatisticsAsync(http, (first, last, attributes) => http.Get<ISegmentReader>()
                .ModelStatisticsAsync(http.Model().Name, first, last, attributes, http.RequestAborted)),
            StatisticsQuery),
    ];

    public static async Task<Statistics> StatisticsAsync(
        HttpContext http, Func<DateOnly, DateOnly, string[]?, Task<IReadOnlyList<DayStatistics>>> read)
    {
        var calendar = await http.CalendarAsync();
        var last = http.Day("to") ?? DayCalendar.DateOf(calendar.DayOf(http.Get<StickleRuntime>().Now));
        var named = http.Request.Query["attribute"];
        return new(
            calendar.Name,
            await read(
                http.Day("from") ?? last.AddDays(1 - UsualDays),
                last,
                named.Count == 0 ? null : [.. named.OfType<string>().Where(name => name.Length > 0)]));
    }

    private static async Task<ModelList> ModelsAsync(HttpContext http)
    {
        var (runtime, models) = (http.Get<StickleRuntime>(), new List<Model>());
        foreach (var model in runtime.Models.All.OrderBy(model => model.Name, StringComparer.Ordinal))
        {
            models.Add(new(
                model.Name,
                [.. runtime.Groups.MemberModelsOf(model).Select(member => member.Name)],
                await http.Get<SubjectReader>().ColumnsAsync(model, http.RequestAborted)));
        }

        return new((await http.CalendarAsync()).Name, models);
    }

    private static async Task<Matches> QueryAsync(HttpContext http, Query query)
    {
        var (model, reader, aborted) = (http.Model(), http.Get<SubjectReader>(), http.RequestAborted);
        var (entities, filter) = (reader.EntitiesOf(model), query.Filter.ToFilter());
        var limit = ApiRequest.Limit(query.Limit ?? ApiRequest.MaxLimit, query.Subjects ? ApiRequest.MaxLimit : MaxKeys);
        var after = Cursor.Parse(query.Cursor ?? http.Parameter("cursor")) is { } cursor ? model.ParseKey(cursor.Text) : null;
        var page = Cursor.PageOf(
            await entities.KeysAsync(filter, after, limit + 1, aborted), limit, key => new(0, SubjectReader.KeyText(model, key)));
        return new(
            after is null && page.Next is null ? page.Items.Count : await entities.CountAsync(filter, aborted),
            [.. page.Items.Select(key => SubjectReader.KeyText(model, key))],
            page.Next,
            query.Subjects ? await reader.RowsAsync(model, page.Items, aborted) : null);
    }

    internal sealed record Statistics(string TimeZone, IReadOnlyList<DayStatistics> Items);

    private sealed record Model(string Name, IReadOnlyList<string> MemberModels, IReadOnlyList<AttributeColumn> Attributes);

    private sealed record ModelList(string TimeZone, IReadOnlyList<Model> Items);

    private sealed record Query(JsonElement? Filter, string? Cursor, int? Limit, bool Subjects);

    private sealed record Matches(long Count, IReadOnlyList<string> Keys, string? Next, IReadOnlyList<SubjectRow>? Subjects);
}

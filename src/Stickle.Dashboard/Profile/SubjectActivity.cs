using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Dashboard.Profile;

/// <summary>Every day on which a subject, or one of its members, was active, from the daily rollup.</summary>
internal sealed record SubjectActivity(DateOnly Today, List<SubjectActivity.Day> Days, List<SubjectActivity.Total> Events)
{
    private const int EventsShown = 8;

    public static async Task<SubjectActivity> OfAsync(Subject subject)
    {
        var (runtime, aborted) = (subject.Http.Get<StickleRuntime>(), subject.Http.RequestAborted);
        await using var session = await runtime.OpenAsync(aborted);
        var settings = await runtime.Schema.ReadyAsync(caller: null, aborted);
        var context = TranslationContext.For(runtime, session.Context, subject.Model, settings) with { Subjects = [subject.Key] };
        var rows = Pool.Rows(context, $"day, kind, name, occurrences, value_sum", each => $"""
            SELECT subject, day, kind, name, occurrences, value_sum
            FROM {each.Tables.Daily} days CROSS JOIN {session.Tables.Metrics} named
            WHERE named.id = metric AND named.model = {each.Model.Id}
            AND kind IN ({(short)MetricKind.Event}, {(short)MetricKind.Session}){each.Restriction}
            """);
        var days = await session.QueryAsync(
            $"""
            SELECT day, coalesce(sum(occurrences) FILTER (WHERE kind = {(short)MetricKind.Event}), 0),
                coalesce(sum(occurrences) FILTER (WHERE kind = {(short)MetricKind.Session}), 0),
                sum(CAST(value_sum AS double precision)) FILTER (WHERE kind = {(short)MetricKind.Event})
            FROM ({rows}) pooled GROUP BY day HAVING sum(occurrences) > 0 ORDER BY day
            """,
            row => new Day(
                DayCalendar.DateOf(row.GetInt32(0)), row.GetInt64(1), row.GetInt64(2), row.IsDBNull(3) ? 0 : row.GetDouble(3)),
            aborted);
        var events = await session.QueryAsync(
            $"""
            SELECT name, sum(occurrences) FROM ({rows}) pooled WHERE kind = {(short)MetricKind.Event}
            GROUP BY name ORDER BY 2 DESC, name LIMIT {EventsShown}
            """,
            row => new Total(row.GetString(0), row.GetInt64(1)),
            aborted);
        return new(DayCalendar.DateOf(settings.Calendar.DayOf(runtime.Now)), days, events);
    }

    internal sealed record Day(DateOnly Date, long Events, long Sessions, double Value);

    internal sealed record Total(string Name, long Count);
}

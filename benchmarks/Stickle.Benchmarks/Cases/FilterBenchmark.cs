namespace Stickle.Benchmarks;

/// <summary>
/// Who did the commonest event more than five times in a window, and some variations, against GROUP BY on raw events.
/// </summary>
internal sealed class FilterBenchmark : IBenchmark
{
    public string Name => "filters";

    public async Task RunAsync(Bench bench)
    {
        var (data, end) = (await bench.DataAsync(), Activity.End);
        foreach (var days in new[] { 7, 30, 90, 180 })
        {
            var subjects = MoreThanFive(0, end.AddDays(-days), end);
            await data.SqlAsync(
                $"DROP TABLE IF EXISTS answer; CREATE TABLE answer (subject bigint PRIMARY KEY); INSERT INTO answer {subjects}");
            await data.SqlAsync(data.IsSqlite ? "ANALYZE answer" : "VACUUM ANALYZE answer");
            var (medians, count) = await Report.RaceAsync(
                $"filter_{days}d",
                () => data.CountAsync(users => users.StickleWhere(Often(0, end.AddDays(-days), end))),
                () => CountAsync(subjects),
                () => CountAsync("SELECT subject FROM answer"));
            bench.Report.Add(
                $"filter_{days}d",
                medians[0],
                medians[1],
                $"{count:N0} match; a stored answer takes {medians[2]:N0} ms");
        }

        var (noon, quarter) = (end.AddHours(-12), end.AddDays(-90));
        await bench.Report.CompareAsync(
            "filter_instants",
            () => data.CountAsync(users => users.StickleWhere(Often(0, noon.AddDays(-30), noon))),
            () => CountAsync(MoreThanFive(0, noon.AddDays(-30), noon)));
        await bench.Report.CompareAsync(
            "filter_delta",
            () =>
                data.CountAsync(users =>
                    users.StickleWhere(
                        Filter
                            .EventCount(Activity.NameOf(0))
                            .Count()
                            .Decreased()
                            .BetweenDateRanges((Activity.Start, quarter), (quarter, end)))),
            () =>
                CountAsync(
                    $"""
                    SELECT subject FROM raw WHERE {Within(0, Activity.Start, end)} GROUP BY subject
                    HAVING count(*) FILTER (WHERE at < {Time(quarter)}) > count(*) FILTER (WHERE at >= {Time(quarter)})
                    """));
        await bench.Report.CompareAsync(
            "filter_zero",
            () => data.CountAsync(users => users.StickleWhere(
                Filter.EventCount(Activity.NameOf(0)).Count().BetweenDates(quarter, end).EqualTo(0))),
            () => data.SqlAsync(data.IsSqlite
                ? $"SELECT count(*) FROM users WHERE id NOT IN (SELECT subject FROM raw WHERE {Within(0, quarter, end)})"
                : $"""
                SELECT count(*) FROM users
                WHERE NOT EXISTS (SELECT 1 FROM raw WHERE subject = users.id AND {Within(0, quarter, end)})
                """));
        await bench.Report.CompareAsync(
            "filter_or",
            () => data.CountAsync(users => users.Where(user => user.Plan == "pro")
                .StickleOrWhere(Often(0, quarter, end)).StickleOrWhere(Often(1, quarter, end))),
            () => data.SqlAsync($"""
                SELECT count(*) FROM users
                LEFT JOIN ({MoreThanFive(0, quarter, end)}) one ON one.subject = id
                LEFT JOIN ({MoreThanFive(1, quarter, end)}) other ON other.subject = id
                WHERE plan = 'pro' OR one.subject IS NOT NULL OR other.subject IS NOT NULL
                """));

        Task<long> CountAsync(string subjects) => data.SqlAsync($"SELECT count(*) FROM users WHERE id IN ({subjects})");

        string Time(DateTime at) => data.Database.Time(at);

        string Within(int name, DateTime from, DateTime until) => $"name = {name} AND at >= {Time(from)} AND at < {Time(until)}";

        string MoreThanFive(int name, DateTime from, DateTime until) =>
            $"SELECT subject FROM raw WHERE {Within(name, from, until)} GROUP BY subject HAVING count(*) > 5";
    }

    private static Filter Often(int name, DateTime from, DateTime until) =>
        Filter.EventCount(Activity.NameOf(name)).Count().BetweenDates(from, until).GreaterThan(5);
}

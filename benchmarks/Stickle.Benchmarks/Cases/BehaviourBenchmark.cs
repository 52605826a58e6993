using static Stickle.Benchmarks.Activity;

namespace Stickle.Benchmarks;

/// <summary>
/// Each kind of behavioural filter against SQL written by hand for raw events. Where there are two good ways to write that,
/// both run and the faster is the baseline.
/// </summary>
internal sealed class BehaviourBenchmark : IBenchmark
{
    private static readonly DateTime Month = End.AddDays(-30);
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);
    private static readonly string InMonth = Within("at", Month, End);

    public string Name => "behaviour";

    public async Task RunAsync(Bench bench)
    {
        var data = await bench.DataAsync();
        await DetailedData.LoadAsync(data);

        // Lifecycle filters measure from now, which is the last instant of the data's last day.
        using var host = BenchDb.Host(data.ConnectionString, services => services.AddSingleton<TimeProvider>(new LastInstant()));
        await host.StartAsync();
        foreach (var (name, filter, baselines) in Properties().Concat(Names()).Concat(Sequences()).Concat(Lifecycle()))
        {
            var (medians, count) = await Report.RaceAsync(
                name,
                [
                    () => CountAsync(filter),
                    .. baselines.Select<string, Func<Task<long>>>(
                        subjects => () => data.SqlAsync($"SELECT count(*) FROM users WHERE id IN ({subjects})")),
                ]);
            bench.Report.Add(name, medians[0], medians[1..].Min(), $"{count:N0} match");
        }

        await host.StopAsync();

        async Task<long> CountAsync(Filter filter)
        {
            await using var scope = host.Services.CreateAsyncScope();
            return await scope.ServiceProvider.GetRequiredService<BenchDb>().Users.StickleWhere(filter).LongCountAsync();
        }
    }

    private static IEnumerable<Case> Properties()
    {
        var purchases = $"SELECT subject FROM detailed WHERE name = {Purchase.Name} AND {InMonth}";
        Case Where(string name, Filter filter, string sql) => new(
            name,
            Filter.EventCount(NameOf(Purchase.Name)).Where(filter).Count().BetweenDates(Month, End).GreaterThan(1),
            $"{purchases} AND {sql} GROUP BY subject HAVING count(*) > 1");

        yield return Where("property_text", Filter.Text("plan").EqualTo("pro"), "properties->>'plan' = 'pro'");
        yield return Where("property_contains", Filter.Text("plan").Contains("tea"), "properties->>'plan' ILIKE '%tea%'");
        yield return Where("property_number", Filter.Number("price").GreaterThan(50), "(properties->>'price')::numeric > 50");
        yield return Where(
            "property_date", Filter.Datetime("due").IsAfter(End), $"(properties->>'due')::timestamptz > '{End:O}'");
        yield return new(
            "property_sum",
            Filter.EventValue(NameOf(Purchase.Name), "price").Sum().BetweenDates(Month, End).GreaterThan(150),
            $"{purchases} GROUP BY subject HAVING sum((properties->>'price')::numeric) > 150");
    }

    private static IEnumerable<Case> Names()
    {
        yield return new(
            "any_event",
            Filter.EventCount(Filter.AnyEvent()).Count().BetweenDates(Month, End).GreaterThan(20),
            $"SELECT subject FROM raw WHERE {InMonth} GROUP BY subject HAVING count(*) > 20",
            $"SELECT subject FROM raw WHERE name IN ({string.Join(',', Enumerable.Range(0, 20))}) AND {InMonth} "
            + "GROUP BY subject HAVING count(*) > 20");
        yield return new(
            "several_events",
            Filter.EventCount(Filter.Event(NameOf(0), NameOf(2), NameOf(5))).Count().BetweenDates(Month, End).GreaterThan(5),
            $"SELECT subject FROM raw WHERE name IN (0, 2, 5) AND {InMonth} GROUP BY subject HAVING count(*) > 5");
        yield return new(
            "path_prefix",
            Filter.RequestCountUnder("/docs").Count().BetweenDates(Month, End).GreaterThan(1),
            $"SELECT subject FROM requests WHERE (path = '/docs' OR path LIKE '/docs/%') AND {InMonth} "
            + "GROUP BY subject HAVING count(*) > 1",
            $"SELECT subject FROM requests WHERE path LIKE '/docs/%' AND {InMonth} GROUP BY subject HAVING count(*) > 1");
        var noon = Month.AddHours(12);
        yield return new(
            "first_seen",
            Filter.FirstSeen(NameOf(2)).IsAfter(noon),
            $"SELECT subject FROM raw WHERE name = 2 GROUP BY subject HAVING min(at) > '{noon:O}'");
        yield return new(
            "last_seen",
            Filter.LastSeen(NameOf(2)).IsBefore(noon),
            $"SELECT subject FROM raw WHERE name = 2 GROUP BY subject HAVING max(at) < '{noon:O}'");
    }

    private static IEnumerable<Case> Sequences()
    {
        const string Earlier = "OVER (PARTITION BY subject ORDER BY at, name DESC ROWS UNBOUNDED PRECEDING)";
        const string Follows = "SELECT 1 FROM raw b WHERE b.subject = a.subject AND b.name = 5 AND b.at > a.at "
            + "AND b.at <= a.at + interval '168 hours'";
        yield return new(
            "sequence_two",
            Filter.Sequence(NameOf(1), NameOf(5)).Within(Week).BetweenDates(Month, End),
            $"SELECT subject FROM raw a WHERE name = 1 AND {InMonth} AND EXISTS ({Follows} AND {Within("b.at", Month, End)})",
            $"""
            SELECT subject FROM (
                SELECT subject, name, at, max(at) FILTER (WHERE name = 1) {Earlier} AS began
                FROM raw WHERE name IN (1, 5) AND {InMonth}
            ) steps WHERE name = 5 AND at - began <= interval '168 hours'
            """);
        yield return new(
            "sequence_three_without",
            Filter.Sequence(NameOf(2), NameOf(3), NameOf(5)).Within(Week).Without(NameOf(1)).BetweenDates(Month, End),
            $"""
            SELECT subject FROM (
                SELECT subject, name, at, broken, max(began) FILTER (WHERE name = 3) {Earlier} AS began FROM (
                    SELECT subject, name, at, max(at) FILTER (WHERE name = 2) {Earlier} AS began,
                        max(at) FILTER (WHERE name = 1) {Earlier} AS broken
                    FROM raw WHERE name IN (1, 2, 3, 5) AND {InMonth}
                ) firsts WHERE name > 2
            ) seconds WHERE name = 5 AND at - began <= interval '168 hours' AND (broken IS NULL OR broken <= began)
            """);
        yield return new(
            "not_followed",
            Filter.Did(NameOf(1)).NotFollowedBy(NameOf(5), Week).BetweenDates(Month, End),
            $"""
            SELECT subject FROM raw a WHERE name = 1 AND {Within("at", Month, End - Week)}
            AND NOT EXISTS ({Follows} AND {Within("b.at", Month, End)})
            """);
    }

    private static IEnumerable<Case> Lifecycle()
    {
        var (target, tick) = (Filter.EventCount(NameOf(0)), TimeSpan.FromMicroseconds(1));
        string Since(int days) => $"SELECT subject FROM raw WHERE name = 0 AND {Within("at", End.AddDays(-days), End)}";
        string Ago(int days) => $"'{End.AddDays(-days):O}'";

        yield return new(
            "regularly",
            target.Regularly(times: 2, periods: 3, ofLast: 8, StickleInterval.Week),
            $"""
            SELECT subject FROM ({Since(56)} GROUP BY subject, date_bin('7 days', at, {Ago(56)}) HAVING count(*) >= 2) weeks
            GROUP BY subject HAVING count(*) >= 3
            """);
        yield return new(
            "stopped",
            target.Stopped(active: TimeSpan.FromDays(30), quiet: TimeSpan.FromDays(14) - tick),
            $"{Since(44)} GROUP BY subject HAVING max(at) < {Ago(14)}");
        yield return new(
            "restarted",
            target.Restarted(active: TimeSpan.FromDays(60), quiet: TimeSpan.FromDays(30), recent: Week - tick),
            $"{Since(97)} GROUP BY subject HAVING max(at) >= {Ago(7)} AND max(at) FILTER (WHERE at < {Ago(7)}) < {Ago(37)}");
        yield return new(
            "percent_delta",
            target.Count().Decreased().ByPercent().GreaterThan(50).BetweenDateRanges((End.AddDays(-60), Month), (Month, End)),
            $"""
            {Since(60)} GROUP BY subject
            HAVING 2 * count(*) FILTER (WHERE at >= {Ago(30)}) < count(*) FILTER (WHERE at < {Ago(30)})
            """);
    }

    private static string Within(string at, DateTime from, DateTime until) => $"{at} >= '{from:O}' AND {at} < '{until:O}'";

    private sealed record Case(string Name, Filter Filter, params string[] Baselines);

    private sealed class LastInstant : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => End.AddMicroseconds(-1);
    }
}

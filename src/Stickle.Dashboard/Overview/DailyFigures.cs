using System.Data.Common;
using Stickle.Dashboard.Pages;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Dashboard.Overview;

/// <summary>A figure for each day of a period and of the one before. A total need not be their sum.</summary>
internal sealed record Measure(double Total, double PreviousTotal, double[] Days, double[] PreviousDays);

internal sealed record Ranked(string Name, long Count);

internal sealed record Activity(Measure Active, Measure Sessions, Measure Events, Measure Value, List<Ranked> TopEvents);

/// <summary>All of one subject's own events, and the day on which its last session started.</summary>
internal sealed record SubjectTotals(long Events, double? Value, DateOnly? LastDay);

/// <summary>What pages read from the daily rollup. Nothing here touches a raw event.</summary>
internal sealed class DailyFigures(StickleRuntime runtime)
{
    private const int Top = 8;

    // Approximate, which a chart can afford, since SQLite would otherwise call back for every row.
    private static readonly Sql ValueSum = Sql.Raw("sum(CAST(value_sum AS double precision))");

    /// <summary>The first and the last day up to today on which the model has an event or a session, if it has any.</summary>
    public async Task<(int First, int Last)?> ExtentAsync(StickleModel model, int today, CancellationToken cancellationToken)
    {
        Sql days = $"FROM {Daily(model)} WHERE metric = named.id AND day <= {today}";
        Sql named = $"SELECT id {Named(model, MetricKind.Event)} UNION ALL SELECT {model.Sessions.Id}";

        // Two lookups for each name, but Citus cannot make them in every shard.
        var extent = await QueryAsync<(int, int)?>(
            runtime.Storage.IsDistributed
                ? (Sql)$"SELECT min(day), max(day) FROM {Daily(model)} WHERE metric IN ({named}) AND day <= {today}"
                : (Sql)$"SELECT min((SELECT min(day) {days})), max((SELECT max(day) {days})) FROM ({named}) named",
            row => row.IsDBNull(0) ? null : (row.GetInt32(0), row.GetInt32(1)),
            cancellationToken);
        return extent[0];
    }

    /// <summary>One is active on a day if a session of theirs starts on it.</summary>
    public async Task<Activity> ActivityAsync(StickleModel model, Period period, CancellationToken cancellationToken)
    {
        var (start, length) = (period.FirstDay - period.Length, period.Length);
        Sql both = $"day >= {start} AND day <= {period.LastDay}";
        Sql ofSessions = $"FROM {Daily(model)} WHERE metric = {model.Sessions.Id} AND occurrences > 0 AND {both}";
        var sessions = await QueryAsync(
            $"SELECT day, count(*), sum(occurrences) {ofSessions} GROUP BY day",
            row => (Day: row.GetInt32(0), Subjects: row.GetInt64(1), Count: row.GetInt64(2)),
            cancellationToken);
        var active = await QueryAsync(
            $"""
            SELECT count(*) FILTER (WHERE latest >= {period.FirstDay}), count(*) FILTER (WHERE earliest < {period.FirstDay})
            FROM (SELECT min(day) AS earliest, max(day) AS latest {ofSessions} GROUP BY subject) subjects
            """,
            row => (Now: row.GetInt64(0), Before: row.GetInt64(1)),
            cancellationToken);
        var names = await NamesAsync(model, MetricKind.Event, cancellationToken);
        var events = await QueryAsync(
            $"""
            SELECT day, metric, sum(occurrences), {ValueSum} FROM {Daily(model)}
            WHERE {IsOneOf(names.Keys)} AND {both} GROUP BY metric, day
            """,
            row => (
                Day: row.GetInt32(0),
                Metric: row.GetInt64(1),
                Count: row.GetInt64(2),
                Value: row.IsDBNull(3) ? 0 : row.GetDouble(3)),
            cancellationToken);
        var byEvent = events.Where(row => row.Day >= period.FirstDay).GroupBy(row => row.Metric)
            .Select(same => new Ranked(names[same.Key], same.Sum(row => row.Count)));

        return new(
            Of(sessions.Select(row => (row.Day, (double)row.Subjects)))
                with
            { Total = active[0].Now, PreviousTotal = active[0].Before },
            Of(sessions.Select(row => (row.Day, (double)row.Count))),
            Of(events.Select(row => (row.Day, (double)row.Count))),
            Of(events.Select(row => (row.Day, row.Value))),
            Highest(byEvent));

        Measure Of(IEnumerable<(int Day, double Figure)> rows)
        {
            var days = new double[2 * length];
            foreach (var (day, figure) in rows)
            {
                days[day - start] += figure;
            }

            return new(days[length..].Sum(), days[..length].Sum(), days[length..], days[..length]);
        }
    }

    /// <summary>A request also counts under its route, which is left out here.</summary>
    public async Task<List<Ranked>> TopPagesAsync(StickleModel model, Period period, CancellationToken cancellationToken)
    {
        var names = await NamesAsync(model, MetricKind.Request, cancellationToken);
        var paths = names.Where(path => !path.Value.Contains('{', StringComparison.Ordinal)).Select(path => path.Key);
        return Highest(await QueryAsync(
            $"""
            SELECT metric, sum(occurrences) FROM {Daily(model)}
            WHERE {IsOneOf(paths)} AND day >= {period.FirstDay} AND day <= {period.LastDay} GROUP BY metric
            """,
            row => new Ranked(names[row.GetInt64(0)], row.GetInt64(1)),
            cancellationToken));
    }

    /// <summary>For those of a few subjects that have events or sessions.</summary>
    public async Task<Dictionary<object, SubjectTotals>> OfSubjectsAsync(
        StickleModel model, IReadOnlyCollection<object> subjects, CancellationToken cancellationToken)
    {
        // Adding zero keeps the metric's index out of the plan, so that the subjects lead.
        var sessions = Sql.Value(model.Sessions.Id);
        var rows = await QueryAsync(
            $"""
            SELECT subject, coalesce(sum(occurrences) FILTER (WHERE metric <> {sessions}), 0), {ValueSum},
                max(day) FILTER (WHERE metric = {sessions} AND occurrences > 0)
            FROM {Daily(model)} WHERE {runtime.Storage.Dialect.IsOneOf($"subject", model.KeyType, subjects)}
                AND metric + 0 IN (SELECT id {Named(model, MetricKind.Event)} UNION ALL SELECT {sessions})
            GROUP BY subject
            """,
            row => KeyValuePair.Create(model.ReadKey(row, 0), new SubjectTotals(
                row.GetInt64(1),
                row.IsDBNull(2) ? null : row.GetDouble(2),
                row.IsDBNull(3) ? null : DayCalendar.DateOf(row.GetInt32(3)))),
            cancellationToken);
        return rows.ToDictionary();
    }

    private static List<Ranked> Highest(IEnumerable<Ranked> all) =>
        [.. all.OrderByDescending(one => one.Count).ThenBy(one => one.Name, StringComparer.Ordinal).Take(Top)];

    private Sql Daily(StickleModel model) => runtime.Storage.Tables.For(model).Daily;

    private Sql Named(StickleModel model, MetricKind kind) =>
        $"FROM {runtime.Storage.Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)kind}";

    private Sql IsOneOf(IEnumerable<long> metrics) =>
        runtime.Storage.Dialect.IsOneOf($"metric", KeyType.Integer, [.. metrics.Cast<object>()]);

    private async Task<Dictionary<long, string>> NamesAsync(
        StickleModel model, MetricKind kind, CancellationToken cancellationToken) =>
        (await QueryAsync(
            $"SELECT id, name {Named(model, kind)}", row => (row.GetInt64(0), row.GetString(1)), cancellationToken))
        .ToDictionary();

    private async Task<List<T>> QueryAsync<T>(Sql sql, Func<DbDataReader, T> read, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        await using var interrupt = session.Provider.InterruptOn(session.Connection, cancellationToken);
        return await session.QueryAsync(sql, read, cancellationToken);
    }
}

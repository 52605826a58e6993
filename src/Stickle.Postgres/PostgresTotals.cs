using System.Globalization;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Storage.Writes;

namespace Stickle.Postgres;

/// <summary>Running totals as two arrays, in which the end of a window is one binary search.</summary>
internal sealed class PostgresTotals : IRunningTotals
{
    private static readonly Sql Names = $"subject, metric, total, last_day, days, earlier";

    public static PostgresTotals Instance { get; } = new();

    public Sql FirstDay { get; } = $"totals.days[1]";

    /// <summary>
    /// Runs the statements that change the daily rollup, and follows them. A new row, or one more day at the end of a row,
    /// goes in the same round trip. Anything else, such as a late event, is read back from the daily rollup.
    /// </summary>
    public static async Task ApplyAfterAsync(
        Sql statements,
        StorageSession session,
        Changes changes,
        CancellationToken cancellationToken)
    {
        var (model, tables) = (changes.Model, session.Tables.For(changes.Model));
        var series = changes
            .Daily.GroupBy(day => (day.Subject, day.Metric))
            .Select(days => days.OrderBy(day => day.Day).ToList())
            .ToList();
        if (series.Count == 0)
        {
            await session.ExecuteAsync(statements, cancellationToken);
            return;
        }

        var rows = Columns
            .Of(model, series.Where(days => days.TrueForAll(day => day.Occurrences > 0)).ToList())
            .Key(days => days[0].Subject)
            .Add(days => days[0].Metric)
            .Add(days => days.Sum(day => (long)day.Occurrences))
            .Add(days => days[^1].Day)
            .Add(days => Literal(days.Select(day => (long)day.Day)))
            .Add(days => Literal(Earlier(days)));
        var written = (await session.QueryAsync(
            $"""
            {statements};
            INSERT INTO {tables.Totals} AS stored ({Names})
            SELECT subject, metric, total, last_day, days::integer[], earlier::bigint[] FROM {rows.Unnest} added ({Names})
            ON CONFLICT (metric, subject) DO UPDATE
            SET total = stored.total + excluded.total, last_day = excluded.last_day,
                days = CASE WHEN excluded.last_day = stored.last_day THEN stored.days
                    ELSE stored.days || excluded.last_day END,
                earlier = CASE WHEN excluded.last_day = stored.last_day THEN stored.earlier
                    ELSE stored.earlier || stored.total END
            WHERE cardinality(excluded.days) = 1 AND excluded.last_day >= stored.last_day
            RETURNING subject, metric
            """,
            row => (row.GetValue(0), row.GetInt64(1)),
            cancellationToken)).ToHashSet();

        var rest = series.Select(days => (days[0].Subject, days[0].Metric)).Where(key => !written.Contains(key)).ToList();
        await RefreshAsync(session, model, rest, cancellationToken);
    }

    public async Task<int> DeleteDaysAsync(
        StorageSession session, StoredModel model, Sql dailyRows, CancellationToken cancellationToken)
    {
        var series = await session.QueryAsync(
            $"WITH gone AS (DELETE FROM {dailyRows} RETURNING subject, metric) SELECT *, count(*) FROM gone GROUP BY 1, 2",
            row => (Key: (row.GetValue(0), row.GetInt64(1)), Days: row.GetInt32(2)),
            cancellationToken);
        await RefreshAsync(session, model, series.ConvertAll(gone => gone.Key), cancellationToken);
        return series.Sum(gone => gone.Days);
    }

    public Sql Occurrences(Sql fromDay, Sql untilDay) => $"{Before(untilDay)} - {Before(fromDay)}";

    public Sql ActiveDays(Sql fromDay, Sql untilDay) => $"{DaysBefore(untilDay)} - {DaysBefore(fromDay)}";

    public Sql IsActiveOn(int day) => $"{day} = ANY(totals.days)";

    public Sql InOneProcess(bool wanted) => $"({!wanted} OR pg_backend_pid() > 0)";

    public Sql Through(Sql table, int day) => $"""
        SELECT subject, metric, coalesce(earlier[kept + 1], total) AS total, days[kept] AS last_day,
            days[1:kept] AS days, earlier[1:kept] AS earlier
        FROM (SELECT *, width_bucket({day}, days) AS kept FROM {table}) whole WHERE kept > 0
        """;

    public Sql Mismatches(StorageSession session, StoredModel model)
    {
        var (tables, ofModel) = (session.Tables.For(model), session.Tables.MetricOf(model));
        return $"""
            SELECT DISTINCT subject, metric FROM (
            {FromDaily(tables, ofModel)}
            UNION ALL SELECT {Names} FROM {tables.Totals} WHERE {ofModel}
            ) both_sides GROUP BY {Names} HAVING count(*) = 1
            """;
    }

    public Task RebuildAsync(StorageSession session, StoredModel model, CancellationToken cancellationToken)
    {
        var (tables, ofModel) = (session.Tables.For(model), session.Tables.MetricOf(model));
        return session.ExecuteAsync(
            $"DELETE FROM {tables.Totals} WHERE {ofModel}; INSERT INTO {tables.Totals} ({Names}) {FromDaily(tables, ofModel)}",
            cancellationToken);
    }

    // Once retention has taken a subject's earlier days, a row can lose its last one.
    private static async Task RefreshAsync(
        StorageSession session,
        StoredModel model,
        List<(object Subject, long Metric)> series,
        CancellationToken cancellationToken)
    {
        if (series.Count == 0)
        {
            return;
        }

        var (tables, keys) = (
            session.Tables.For(model),
            Columns.Of(model, series).Key(key => key.Subject).Add(key => key.Metric));
        await session.ExecuteAsync(
            $"""
            INSERT INTO {tables.Totals} ({Names})
            {FromDaily(tables, $"(subject, metric) IN (SELECT * FROM {keys.Unnest})")}
            ON CONFLICT (metric, subject) DO UPDATE
            SET total = excluded.total, last_day = excluded.last_day, days = excluded.days, earlier = excluded.earlier;

            DELETE FROM {tables.Totals} totals USING {keys.Unnest} changed (subject, metric)
            WHERE totals.subject = changed.subject AND totals.metric = changed.metric
                AND NOT EXISTS (SELECT 1 FROM {tables.Daily} WHERE subject = totals.subject AND metric = totals.metric)
            """,
            cancellationToken);
    }

    private static Sql DaysBefore(Sql day) => $"width_bucket({day} - 1, totals.days)";

    private static Sql Before(Sql day) => $"coalesce(totals.earlier[{DaysBefore(day)} + 1], totals.total)";

    private static Sql FromDaily(SubjectTables tables, Sql condition) =>
        $"""
            SELECT subject, metric, sum(occurrences) AS total, max(day) AS last_day,
                array_agg(day ORDER BY day) AS days, array_agg(earlier ORDER BY day) AS earlier
            FROM (
                SELECT subject, metric, day, occurrences, sum(occurrences) OVER (PARTITION BY subject, metric
                    ORDER BY day) - occurrences AS earlier
                FROM {tables.Daily} WHERE {condition}
        ) running GROUP BY subject, metric
        """;

    private static IEnumerable<long> Earlier(List<DailyChange> days)
    {
        long total = 0;
        foreach (var day in days)
        {
            yield return total;
            total += day.Occurrences;
        }
    }

    // Text, because an array of arrays cannot be ragged.
    private static string Literal(IEnumerable<long> numbers) =>
        $"{{{string.Join(',', numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)))}}}";
}

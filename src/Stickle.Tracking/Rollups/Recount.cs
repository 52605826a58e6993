using Stickle.Models;
using Stickle.Schema;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Rollups;

/// <summary>
/// Queries that derive one model's sessions, rollups and current attributes from its raw facts, sharing nothing with
/// the write pipeline. They cover only the days whose raw events retention has kept.
/// </summary>
internal sealed class Recount(StorageSession session, StoredModel model, DatabaseSettings settings)
{
    public static Sql SessionColumns { get; } = $"subject, started_at, ended_at";

    public static Sql DailyColumns { get; } = $"subject, metric, day, occurrences, value_count, value_sum, value_min, value_max";

    public SubjectTables Tables { get; } = session.Tables.For(model);

    public Sql MetricOfModel { get; } = session.Tables.MetricOf(model);

    public Sql KeptSessions => $"model = {model.Id} AND started_at >= {RawFrom}";

    public Sql KeptDaily => $"{MetricOfModel} AND day >= {settings.RawFromDay ?? int.MinValue}";

    public Sql Sessions => $"""
        SELECT subject, min(at) AS started_at, max(at) AS ended_at FROM (
            SELECT subject, at, sum(starts) OVER (PARTITION BY subject ORDER BY at) AS session FROM (
                SELECT subject, at, CASE WHEN {Dialect.Elapsed($"lag(at) OVER (PARTITION BY subject ORDER BY at)", $"at")}
                    <= {settings.SessionGapMicroseconds} THEN 0 ELSE 1 END AS starts
                FROM {Tables.Events} events WHERE {KeptEvents} AND NOT offline{OutsideOlderSessions}
            ) marked
        ) numbered GROUP BY subject, session
        """;

    /// <summary>Sessions are counted from their stored rows, which <see cref="Sessions"/> checks.</summary>
    public Sql Daily => $"""
        SELECT subject, metric, day, count(*) AS occurrences, count(value) AS value_count,
            {Dialect.Sum($"value")} AS value_sum, {Dialect.Min($"value")} AS value_min, {Dialect.Max($"value")} AS value_max
        FROM (
            SELECT subject, metric, {DayOf($"at")} AS day, value FROM (
                SELECT subject, metric, at, value FROM {Tables.Events} WHERE {KeptEvents}
                UNION ALL SELECT subject, route, at, NULL FROM {Tables.Events} WHERE {KeptEvents} AND route IS NOT NULL
                UNION ALL SELECT subject, {model.Sessions.Id}, started_at, NULL FROM {Tables.Sessions} WHERE {KeptSessions}
            ) facts
        ) dated GROUP BY subject, metric, day
        """;

    public Sql Attributes =>
        $"""
            SELECT {AttributeSql.Columns} FROM (
                SELECT {AttributeSql.Columns}, row_number() OVER (PARTITION BY subject, metric
                    ORDER BY {AttributeSql.LatestFirst}) AS place
                FROM {Tables.AttributeHistory} WHERE {MetricOfModel}
        ) ranked WHERE place = 1
        """;

    private SqlDialect Dialect => session.Provider.Dialect;

    private Instant RawFrom => settings.RawFrom;

    private Sql KeptEvents => $"model = {model.Id} AND at >= {RawFrom}";

    // A session that began before the first kept day stays as it is, and so do the events that it runs on into.
    private Sql OutsideOlderSessions =>
        settings.RawFromDay is null
            ? Sql.Empty
            : (Sql)
                $"""
                     AND NOT EXISTS (
                        SELECT 1 FROM {Tables.Sessions} older
                        WHERE older.subject = events.subject AND older.model = {model.Id} AND older.ended_at >= events.at
                            AND older.started_at < {RawFrom})
                    """;

    public Sql DayOf(Sql at) => Dialect.DayOf(at, settings.Calendar);
}

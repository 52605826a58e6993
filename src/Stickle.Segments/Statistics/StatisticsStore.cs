using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Statistics;

/// <summary>
/// The daily figures of one model's segments. A closed day has stored rows. Later days are replayed when they are read, so the
/// figures are whole even where no worker runs.
/// </summary>
internal sealed class StatisticsStore(StorageSession session, StoredModel model, DayCalendar calendar)
{
    private const int RowsAtOnce = 50;

    private Tables Tables => session.Tables;

    /// <summary>Whoever closes or reopens days holds this until the transaction ends, and takes it before any segment.</summary>
    public Task<bool> LockAsync(bool wait, CancellationToken cancellationToken) =>
        session.Provider.LockAsync(session, StableHash.Int64("lock", "statistics", model.Name), wait, cancellationToken);

    /// <summary>The first day of the segment's history and the first that is not closed. Null if it has no history.</summary>
    public async Task<(int First, int Open)?> ExtentAsync(long segment, CancellationToken cancellationToken) =>
        (await session.QueryAsync<(int, int)?>(
            $"""
            SELECT coalesce(
                    (SELECT history_from FROM {Tables.Segments} WHERE id = {segment}),
                    (SELECT min(at) FROM {Tables.For(model).SegmentHistory} WHERE segment = {segment})),
                (SELECT min(day) FROM {Tables.Statistics} WHERE segment = {segment}),
                (SELECT max(day) FROM {Tables.Statistics} WHERE segment = {segment})
            """,
            row => !row.IsDBNull(0) && calendar.DayOf(session.Provider.ReadInstant(row, 0)) is var first
                ? (first, row.IsDBNull(1) || row.GetInt32(1) > first ? first : Math.Max(first, row.GetInt32(2) + 1))
                : null,
            cancellationToken))[0];

    public async Task<List<DayStatistics>> ReadAsync(
        long segment, int fromDay, int untilDay, IEnumerable<string>? names, CancellationToken cancellationToken)
    {
        if (await ExtentAsync(segment, cancellationToken) is not var (first, open))
        {
            return [];
        }

        var attributes = names?.Distinct().Select(name => Metric.Of(model.Id, MetricKind.Attribute, name)).ToList()
            ?? await NumericAttributesAsync(cancellationToken);
        (fromDay, open) = (Math.Max(fromDay, first), Math.Max(fromDay, open));
        Sql closed = $"segment = {segment} AND day >= {fromDay} AND day < {Math.Min(open, untilDay)}";
        var days = await session.QueryAsync(
            $"SELECT day, size, entries, exits FROM {Tables.Statistics} WHERE {closed} ORDER BY day",
            row => new DayStatistics(row.GetInt32(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3)),
            cancellationToken);
        var (byDay, byId) = (days.ToDictionary(day => day.Day), attributes.ToDictionary(metric => metric.Id));
        var figures = await session.QueryAsync(
            $"""
            SELECT day, metric, value_count, value_sum, value_min, value_max FROM {Tables.AttributeStatistics}
            WHERE {closed} AND {session.Provider.Dialect.IsOneOf($"metric", KeyType.Integer, [.. byId.Keys])}
            """,
            row => (Day: row.GetInt32(0), Metric: row.GetInt64(1), Value: new AttributeStatistics(
                row.GetInt64(2), row.IsDBNull(3) ? null : row.GetDecimal(3), row.GetDecimal(4), row.GetDecimal(5))),
            cancellationToken);
        figures.ForEach(row => byDay.GetValueOrDefault(row.Day)?.Found.Add(byId[row.Metric].Name, row.Value));
        if (open < untilDay)
        {
            var replay = new DayReplay(session, model, calendar, open, untilDay);
            days.AddRange((await replay.RunAsync([segment], attributes, cancellationToken))[segment]);
        }

        return days;
    }

    /// <summary>Stores the figures of the days <c>[fromDay, untilDay)</c>. The caller holds the lock.</summary>
    public async Task CloseAsync(IEnumerable<long> segments, int fromDay, int untilDay, CancellationToken cancellationToken)
    {
        var attributes = await NumericAttributesAsync(cancellationToken);
        var ids = attributes.ToDictionary(metric => metric.Name, metric => metric.Id);
        var replay = new DayReplay(session, model, calendar, fromDay, untilDay);
        foreach (var (segment, days) in await replay.RunAsync(segments, attributes, cancellationToken))
        {
            await ReopenAsync(segment, fromDay, cancellationToken);
            await InsertAsync(
                $"{Tables.Statistics} (segment, day, size, entries, exits)",
                days.Select(day => (Sql)$"({segment}, {day.Day}, {day.Size}, {day.Entries}, {day.Exits})"));
            await InsertAsync(
                $"{Tables.AttributeStatistics} (segment, day, metric, value_count, value_sum, value_min, value_max)",
                from day in days
                from found in day.Found
                let of = found.Value
                select (Sql)$"({segment}, {day.Day}, {ids[found.Key]}, {of.Count}, {of.Sum}, {of.Min}, {of.Max})");
        }

        async Task InsertAsync(Sql target, IEnumerable<Sql> rows)
        {
            foreach (var chunk in rows.Chunk(RowsAtOnce))
            {
                await session.ExecuteAsync($"INSERT INTO {target} VALUES {Sql.Join(", ", chunk)}", cancellationToken);
            }
        }
    }

    /// <summary>Forgets the stored figures from a day on, because the history behind them has changed.</summary>
    public Task ReopenAsync(long segment, int fromDay, CancellationToken cancellationToken) => session.ExecuteAsync(
        $"""
        DELETE FROM {Tables.Statistics} WHERE segment = {segment} AND day >= {fromDay};
        DELETE FROM {Tables.AttributeStatistics} WHERE segment = {segment} AND day >= {fromDay}
        """,
        cancellationToken);

    private Task<List<Metric>> NumericAttributesAsync(CancellationToken cancellationToken)
    {
        // Citus cannot look in every shard for each name in turn.
        Sql numbers = $"FROM {Tables.For(model).Attributes} WHERE number IS NOT NULL";
        var hasNumber = session.Provider.IsDistributed
            ? (Sql)$"id IN (SELECT DISTINCT metric {numbers})"
            : (Sql)$"EXISTS (SELECT 1 {numbers} AND metric = id)";
        return session.QueryAsync(
            $"SELECT name FROM {Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)MetricKind.Attribute} AND {hasNumber}",
            row => Metric.Of(model.Id, MetricKind.Attribute, row.GetString(0)),
            cancellationToken);
    }
}

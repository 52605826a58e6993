using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Statistics;

/// <summary>
/// Works out the figures of the days <c>[fromDay, untilDay)</c> from the histories of members and attributes. Each is read
/// once, however many days and segments there are.
/// </summary>
internal sealed class DayReplay(StorageSession session, StoredModel model, DayCalendar calendar, int fromDay, int untilDay)
{
    private readonly SubjectTables _tables = session.Tables.For(model);
    private readonly Instant _start = calendar.StartOf(fromDay);
    private readonly Dictionary<object, int> _numbers = [];

    public async Task<Dictionary<long, DayStatistics[]>> RunAsync(
        IEnumerable<long> segments, IReadOnlyList<Metric> attributes, CancellationToken cancellationToken)
    {
        var (days, timelines) = (new Dictionary<long, DayStatistics[]>(), new List<Timeline>());
        foreach (var segment in segments)
        {
            days[segment] = await SizesAsync(segment, cancellationToken);
            if (attributes.Count > 0)
            {
                timelines.Add(await TimelineAsync(segment, days[segment], cancellationToken));
            }
        }

        foreach (var attribute in attributes)
        {
            await AggregateAsync(attribute, timelines, cancellationToken);
        }

        return days;
    }

    // Backwards from the present members. They and the transitions come in one statement, so that they agree.
    private async Task<DayStatistics[]> SizesAsync(long segment, CancellationToken cancellationToken)
    {
        var rows = await session.QueryAsync(
            $"""
            SELECT count(*), at, entered FROM {_tables.SegmentHistory} WHERE segment = {segment} AND at >= {_start}
            GROUP BY at, entered
            UNION ALL SELECT count(*), NULL, NULL FROM {_tables.SegmentMembers} WHERE segment = {segment}
            """,
            row => (
                Count: row.GetInt64(0),
                Change: row.IsDBNull(1) ? default((int Day, bool Entered)?) : (DayOf(row, 1), row.GetBoolean(2))),
            cancellationToken);
        var size = rows.Sum(row => row.Change?.Entered == true ? -row.Count : row.Count);
        var counts = rows.ToLookup(row => row.Change, row => row.Count);
        var days = new DayStatistics[untilDay - fromDay];
        for (var day = fromDay; day < untilDay; day++)
        {
            var (entries, exits) = (counts[(day, true)].Sum(), counts[(day, false)].Sum());
            days[day - fromDay] = new(day, size += entries - exits, entries, exits);
        }

        return days;
    }

    private async Task<Timeline> TimelineAsync(long segment, DayStatistics[] days, CancellationToken cancellationToken)
    {
        var rows = await session.QueryAsync(
            $"""
            SELECT subject, at, version FROM {_tables.SegmentHistory} WHERE segment = {segment} AND at >= {_start}
            UNION ALL SELECT subject, NULL, NULL FROM {_tables.SegmentMembers} WHERE segment = {segment}
            """,
            row => (Subject: NumberOf(model.ReadKey(row, 0)), Day: row.IsDBNull(1) ? (int?)null : DayOf(row, 1)),
            cancellationToken);

        // Entries and exits alternate, so each transition flips its subject, in either direction of time.
        var before = new HashSet<int>();
        rows.ForEach(row => Flip(before, row.Subject));
        return new(days, before, rows.Where(row => row.Day is not null).ToLookup(row => row.Day!.Value, row => row.Subject));
    }

    private async Task AggregateAsync(Metric attribute, List<Timeline> timelines, CancellationToken cancellationToken)
    {
        var values = new decimal?[_numbers.Count];
        var members = timelines.ConvertAll(timeline => new HashSet<int>(timeline.Before));
        var (day, changed) = (fromDay, true);
        await using var command = session.CreateCommand(Values(attribute));
        await using var row = await command.ExecuteReaderAsync(cancellationToken);
        while (await row.ReadAsync(cancellationToken))
        {
            if (_numbers.TryGetValue(model.ReadKey(row, 0), out var subject))
            {
                EndDaysBefore(DayOf(row, 2));
                (values[subject], changed) = (row.IsDBNull(1) ? null : row.GetDecimal(1), true);
            }
        }

        EndDaysBefore(untilDay);

        void EndDaysBefore(int next)
        {
            for (; day < next; (day, changed) = (day + 1, false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                foreach (var ((days, _, flips), inside) in timelines.Zip(members))
                {
                    flips[day].ToList().ForEach(subject => Flip(inside, subject));
                    var figures = changed || flips.Contains(day)
                        ? AttributeStatistics.Of(inside.Select(subject => values[subject]))
                        : days[day - fromDay - 1].Found.GetValueOrDefault(attribute.Name);
                    if (figures is not null)
                    {
                        days[day - fromDay].Found[attribute.Name] = figures;
                    }
                }
            }
        }
    }

    // In the order in which they took effect. Only those whose value has changed since the start need their history.
    private Sql Values(Metric attribute)
    {
        Sql columns = $"subject, number, at, sequence, text";
        Sql current = $"{_tables.Attributes} WHERE metric = {attribute.Id}";
        Sql history = $"{_tables.AttributeHistory} WHERE metric = {attribute.Id}";
        return $"""
            SELECT {columns} FROM {current} AND at < {_start}
            UNION ALL SELECT {columns} FROM (
                SELECT {columns}, row_number() OVER (PARTITION BY subject ORDER BY {AttributeSql.LatestFirst}) AS place
                FROM {history} AND at < {_start} AND subject IN (SELECT subject FROM {current} AND at >= {_start})
            ) earlier WHERE place = 1
            UNION ALL SELECT {columns} FROM {history} AND at >= {_start} AND at < {calendar.StartOf(untilDay)}
            ORDER BY at, sequence, text NULLS FIRST
            """;
    }

    private static void Flip(HashSet<int> members, int subject) => _ = members.Add(subject) || members.Remove(subject);

    private int DayOf(System.Data.Common.DbDataReader row, int column) =>
        calendar.DayOf(session.Provider.ReadInstant(row, column));

    private int NumberOf(object subject) => _numbers.TryAdd(subject, _numbers.Count) ? _numbers.Count - 1 : _numbers[subject];

    private sealed record Timeline(DayStatistics[] Days, HashSet<int> Before, ILookup<int, int> Flips);
}

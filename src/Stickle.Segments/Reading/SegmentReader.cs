using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Csv;
using Stickle.Segments.Definitions;
using Stickle.Segments.Statistics;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Reading;

internal sealed class SegmentReader(StickleRuntime runtime, SegmentCatalog catalog, SegmentClasses classes, MemberCsv csv)
    : ISegmentReader
{
    public async Task<IReadOnlyList<SegmentSummary>> ListAsync(CancellationToken cancellationToken) =>
        await SummariesAsync(_ => true, cancellationToken);

    public async Task<SegmentSummary?> FindAsync(string model, string name, CancellationToken cancellationToken)
    {
        var id = runtime.Models.Named(model).Id;
        var found = await SummariesAsync(row => row.Model == id && row.Info.Name == name, cancellationToken);
        return found.MinBy(segment => segment.IsArchived);
    }

    public async Task<SegmentSummary> GetAsync<TSegment>(CancellationToken cancellationToken)
        where TSegment : ISegment
    {
        var id = classes.Of(typeof(TSegment)).Id;
        return (await SummariesAsync(row => row.Id == id, cancellationToken)).Single();
    }

    public async Task<IReadOnlyList<SegmentMember>> MembersAsync(
        SegmentSummary segment, string? after, int limit, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(segment);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(limit);
        var model = segment.Owner;
        var page = after is null ? Sql.Empty : (Sql)$" AND subject > {model.ParseKey(after)}";
        return await ReadAsync(
            session => session.QueryAsync(
                $"""
                SELECT subject, entered_at FROM {session.Tables.For(model).SegmentMembers}
                WHERE segment = {segment.Row.Id}{page} ORDER BY subject LIMIT {limit}
                """,
                row => new SegmentMember(
                    StoredModel.StoredKeyText(model.EntityKeyOf(model.ReadKey(row, 0))),
                    session.Provider.ReadInstant(row, 1).Utc),
                cancellationToken),
            cancellationToken);
    }

    public Task<long> WriteCsvAsync(SegmentSummary segment, Stream destination, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(segment);
        return AttributeSheet.ToStreamAsync(
            destination, output => csv.WriteAsync(segment.Owner, segment.Row.Id, output, cancellationToken));
    }

    public Task<IReadOnlyList<SegmentStay>> HistoryAsync(IStickleEntity subject, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(subject);
        var model = runtime.Models.Of(subject);
        return HistoryAsync(model, model.KeyOf(subject), cancellationToken);
    }

    /// <summary>The same for a key in its stored form.</summary>
    public async Task<IReadOnlyList<SegmentStay>> HistoryAsync(
        StickleModel model, object subject, CancellationToken cancellationToken)
    {
        var now = runtime.Now.Utc;
        return await ReadAsync(
            session => session.QueryAsync(
                $"""
                SELECT name, at, next_at FROM (
                    SELECT segment, version, entered, at, lead(at) OVER (PARTITION BY segment ORDER BY version) AS next_at
                    FROM {session.Tables.For(model).SegmentHistory} WHERE subject = {subject}
                ) history JOIN {session.Tables.Segments} segments ON segments.id = history.segment
                WHERE entered AND model = {model.Id} ORDER BY at, name, history.version
                """,
                row => new SegmentStay(
                    row.GetString(0),
                    session.Provider.ReadInstant(row, 1).Utc,
                    row.IsDBNull(2) ? null : session.Provider.ReadInstant(row, 2).Utc,
                    now),
                cancellationToken),
            cancellationToken);
    }

    public Task<IReadOnlyList<DayStatistics>> StatisticsAsync(
        SegmentSummary segment,
        DateOnly first,
        DateOnly last,
        IEnumerable<string>? attributes,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(segment);
        return DaysAsync(segment.Owner, segment.Row.Id, (first, last), attributes, cancellationToken);
    }

    public Task<IReadOnlyList<DayStatistics>> ModelStatisticsAsync(
        string model, DateOnly first, DateOnly last, IEnumerable<string>? attributes, CancellationToken cancellationToken)
    {
        var found = runtime.Models.Named(model);
        return DaysAsync(found, found.RosterId, (first, last), attributes, cancellationToken);
    }

    private async Task<IReadOnlyList<DayStatistics>> DaysAsync(
        StickleModel model,
        long segment,
        (DateOnly First, DateOnly Last) range,
        IEnumerable<string>? attributes,
        CancellationToken cancellationToken)
    {
        if (range.First > range.Last)
        {
            throw Filters.Window.Backwards(range.First, range.Last);
        }

        return await ReadAsync(
            session =>
            {
                var calendar = runtime.Schema.Ready(caller: null).Calendar;
                var until = Math.Min(DayCalendar.NumberOf(range.Last), calendar.DayOf(runtime.Now)) + 1;
                return new StatisticsStore(session, model, calendar)
                    .ReadAsync(segment, DayCalendar.NumberOf(range.First), until, attributes, cancellationToken);
            },
            cancellationToken);
    }

    private Task<List<SegmentSummary>> SummariesAsync(Predicate<SegmentRow> wanted, CancellationToken cancellationToken) =>
        ReadAsync(
            async session =>
            {
                await catalog.ListAsync(cancellationToken);
                var rows = (await SegmentRow.ReadAsync(session, id: null, cancellationToken)).FindAll(wanted);
                var summaries = new List<SegmentSummary>();
                foreach (var model in runtime.Models.All.OrderBy(model => model.Name, StringComparer.Ordinal))
                {
                    var own = rows.Where(row => row.Model == model.Id);
                    foreach (var row in own.OrderBy(row => row.Info.Name, StringComparer.Ordinal))
                    {
                        Sql size = $"SELECT count(*) FROM {session.Tables.For(model).SegmentMembers} WHERE segment = {row.Id}";
                        summaries.Add(new(model, row, await session.NumberAsync(size, cancellationToken)));
                    }
                }

                return summaries;
            },
            cancellationToken);

    private async Task<T> ReadAsync<T>(Func<StorageSession, Task<T>> read, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        await using var session = await runtime.OpenAsync(cancellationToken);
        return await read(session);
    }
}

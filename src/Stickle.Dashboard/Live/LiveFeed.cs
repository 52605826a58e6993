using System.Globalization;
using Stickle.Dashboard.Subjects;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Dashboard.Live;

internal enum LiveKind
{
    Event = MetricKind.Event,
    Request = MetricKind.Request,
    Entered = 10,
    Exited,
}

/// <summary>Something that has just happened. A visitor has no key and no name, and only a transition has a segment.</summary>
internal sealed record LiveItem(
    string Id,
    DateTimeOffset At,
    LiveKind Kind,
    string Model,
    string? Key,
    string? Name,
    string What,
    string? Segment,
    decimal? Value);

/// <summary>
/// What one watcher has yet to see. It reads the database, so it sees every instance and costs writers nothing. Events have no
/// order of arrival, so each look reads the last minutes by the index on metric and time, and drops what the last one gave.
/// </summary>
internal sealed class LiveFeed(StickleRuntime runtime)
{
    private const int MaxEvents = 200;
    private const int MaxTransitions = 20;

    // Few enough that the index always looks cheaper to the planner than reading a partition.
    private const int MetricsInAQuery = 500;

    private static readonly TimeSpan Lateness = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Earliness = TimeSpan.FromMinutes(1);

    private readonly Dictionary<int, (Instant From, HashSet<string> Given)> _events = [];
    private Dictionary<long, long>? _versions;

    /// <summary>Earliest first. Under heavy traffic it gives only the latest.</summary>
    public async Task<List<LiveItem>> NextAsync(CancellationToken cancellationToken)
    {
        await using var scope = runtime.CreateScope();
        await using var session = await runtime.OpenAsync(cancellationToken);
        var (segments, items) = (await SegmentRow.ReadAsync(session, id: null, cancellationToken), new List<LiveItem>());
        foreach (var model in runtime.Models.All)
        {
            var found = await EventsAsync(session, model, cancellationToken);
            foreach (var segment in segments.Where(
                row => row.Model == model.Id && row.Version != _versions?.GetValueOrDefault(row.Id)))
            {
                found.AddRange(await TransitionsAsync(session, model, segment, cancellationToken));
            }

            var names = await scope.ServiceProvider.GetRequiredService<SubjectReader>()
                .NamesAsync(model, [.. found.Select(one => one.Subject).Distinct()], cancellationToken);
            items.AddRange(found.Select(one =>
                one.Item with
                {
                    Model =
                    model.Name,
                    Key = SubjectReader.KeyText(model, one.Subject),
                    Name = names[one.Subject]
                }));
            items.AddRange((await EventsAsync(session, model.Anonymous, cancellationToken))
                .Select(one => one.Item with { Model = model.Name }));
        }

        _versions = segments.ToDictionary(segment => segment.Id, segment => segment.Version);
        return [.. items.OrderBy(item => item.At)];
    }

    private static string IdOf(FormattableString parts) =>
        StableHash.Uuid("live", parts.ToString(CultureInfo.InvariantCulture)).ToString("N");

    private async Task<List<(object Subject, LiveItem Item)>> EventsAsync(
        StorageSession session, StoredModel model, CancellationToken cancellationToken)
    {
        var (last, given) = _events.GetValueOrDefault(model.Id, (Instant.Min, []));
        var (from, until) = (Instant.Later(last, runtime.Now - Lateness), runtime.Now + Earliness);
        var metrics = (await session.QueryAsync(
            $"""
            SELECT id, name FROM {session.Tables.Metrics}
            WHERE model = {model.Id} AND kind IN ({(short)MetricKind.Event}, {(short)MetricKind.Request})
            """,
            row => KeyValuePair.Create(row.GetInt64(0), row.GetString(1)),
            cancellationToken)).ToDictionary();
        var rows = new List<(object Subject, Instant At, long Metric, LiveKind Kind, decimal? Value)>();
        foreach (var some in metrics.Keys.Cast<object>().Chunk(MetricsInAQuery))
        {
            rows.AddRange(await session.QueryAsync(
                $"""
                SELECT subject, at, metric, kind, value FROM {session.Tables.For(model).Events}
                WHERE {session.Provider.Dialect.IsOneOf($"metric", KeyType.Integer, some)} AND at >= {from} AND at < {until}
                ORDER BY at DESC, metric, subject LIMIT {MaxEvents}
                """,
                row => (model.ReadKey(row, 0), session.Provider.ReadInstant(row, 1), row.GetInt64(2), (LiveKind)row.GetInt16(3),
                    row.IsDBNull(4) ? (decimal?)null : row.GetDecimal(4)),
                cancellationToken));
        }

        // Events may be alike in everything, so each of those has a number.
        var latest = rows.OrderByDescending(row => row.At).Take(MaxEvents).ToList();
        var found = latest.GroupBy(row => row).SelectMany(same => same.Select((row, n) => (row.Subject, Item: new LiveItem(
            IdOf($"{row.Metric}/{row.At.Microseconds}/{row.Value}/{n}/{row.Subject}"),
            row.At.Utc, row.Kind, "", null, null, metrics[row.Metric], null, row.Value)))).ToList();
        _events[model.Id] = (
            latest.Count == MaxEvents ? Instant.Earlier(
                latest[^1].At, runtime.Now) : from, [.. found.Select(one => one.Item.Id)]);
        return found.FindAll(one => !given.Contains(one.Item.Id));
    }

    // A segment's version counts its changes in the order of their commits. The first look leaves out imports and first exports.
    private Task<List<(object Subject, LiveItem Item)>> TransitionsAsync(
        StorageSession session, StickleModel model, SegmentRow segment, CancellationToken cancellationToken)
    {
        var news = _versions is null
            ? (Sql)$"at >= {runtime.Now - Lateness} AND NOT quiet"
            : (Sql)$"version > {_versions.GetValueOrDefault(segment.Id)}";
        return session.QueryAsync(
            $"""
            SELECT subject, at, entered, version FROM {session.Tables.For(model).SegmentHistory}
            WHERE segment = {segment.Id} AND {news} AND version <= {segment.Version}
            ORDER BY {Sql.Raw(_versions is null ? "at" : "version")} DESC LIMIT {MaxTransitions}
            """,
            row => (model.ReadKey(row, 0), new LiveItem(
                IdOf($"{segment.Id}/{row.GetInt64(3)}/{model.ReadKey(row, 0)}"),
                session.Provider.ReadInstant(row, 1).Utc,
                row.GetBoolean(2) ? LiveKind.Entered : LiveKind.Exited,
                "", null, null, segment.Info.Title, segment.Info.Name, null)),
            cancellationToken);
    }
}

using System.Text.Json;
using Stickle.Dashboard.Pages;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Dashboard.Subjects;

/// <summary>An event, or a request with its path as the name.</summary>
internal sealed record TimelineEntry(
    DateTimeOffset At, TimelineKind Kind, string Name, decimal? Value, JsonElement? Properties, SessionSpan? Session);

internal sealed record SessionSpan(DateTimeOffset StartedAt, DateTimeOffset EndedAt);

internal enum TimelineKind
{
    Event = MetricKind.Event,
    Request = MetricKind.Request,
}

internal sealed record AttributeChange(DateTimeOffset At, object? Value);

/// <summary>The one subject that a request names. Every read goes by an index on its key.</summary>
internal sealed record Subject(HttpContext Http, StickleModel Model, object Key, bool HasRow)
{
    private CancellationToken Aborted => Http.RequestAborted;

    /// <summary>
    /// It needs a row of the app's, or facts: a row may have been deleted while its facts are yet to be erased.
    /// </summary>
    public static async Task<Subject> FindAsync(HttpContext http, string text)
    {
        var model = http.Model();
        if (model.TryParseEntityKey(text) is { } parsed && model.Store(parsed) is var key)
        {
            var rows = await http.Get<SubjectReader>().EntitiesOf(model).NamesAsync([key], http.RequestAborted);
            var subject = new Subject(http, model, key, rows.Count > 0);
            if (subject.HasRow || await subject.HoldsAsync(tables =>
                $"EXISTS (SELECT 1 FROM {tables.For(model).Subjects} WHERE model = {model.Id} AND subject = {key})"))
            {
                return subject;
            }
        }

        throw PageRequest.NotFound($"There is no {model.Name} with the key {StoredText.Quote(text)}.");
    }

    /// <summary>
    /// A value in the path, where servers leave a slash encoded. A dash stands for the query's value of that name.
    /// </summary>
    public static string FromPath(HttpContext http, string name) => (string)http.Request.RouteValues[name]! is var value
        && value == "-" && http.Parameter(name) is { } given
        ? given
        : value.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    public async Task<SubjectRow> RowAsync() => (await Http.Get<SubjectReader>().RowsAsync(Model, [Key], Aborted))[0];

    public Task<bool> IsErasedAsync() =>
        HoldsAsync(_ => Tombstone.Exists(Http.Get<StickleRuntime>().Storage, Model, Sql.Value(Key)));

    /// <summary>Its own events and requests, latest first, each with the session that it lies in.</summary>
    public async Task<Page<TimelineEntry>> TimelineAsync(string? cursor, int limit)
    {
        await using var session = await Http.Get<StickleRuntime>().OpenAsync(Aborted);
        var (storage, tables) = (session.Provider, session.Provider.TablesBySubject(Model));
        var page = await Cursor.ByTimeAsync(
            cursor,
            limit,
            (until, slice) => session.QueryAsync(
                $"""
                SELECT at, kind, (SELECT name FROM {session.Tables.Metrics} named WHERE named.id = metric), value,
                    CAST(properties AS text), offline
                FROM {tables.Events} facts WHERE subject = {Key} AND model = {Model.Id}{until}
                ORDER BY at DESC, metric, id, value, 5, offline {slice}
                """,
                row => (
                    Entry: new TimelineEntry(
                        storage.ReadInstant(row, 0).Utc,
                        (TimelineKind)row.GetInt16(1),
                        row.TextOrNull(2) ?? "",
                        row.IsDBNull(3) ? null : row.GetDecimal(3),
                        row.TextOrNull(4) is { } json ? JsonElement.Parse(json) : null,
                        null),
                    Offline: row.GetBoolean(5)),
                Aborted),
            row => row.Entry.At);
        var spans = page.Items.Count == 0 ? [] : await session.QueryAsync(
            $"""
            SELECT started_at, ended_at FROM {tables.Sessions} spans WHERE subject = {Key} AND model = {Model.Id}
            AND ended_at >= {Instant.From(page.Items[^1].Entry.At)} AND started_at <= {Instant.From(page.Items[0].Entry.At)}
            """,
            row => new SessionSpan(storage.ReadInstant(row, 0).Utc, storage.ReadInstant(row, 1).Utc),
            Aborted);
        var entries = page.Items.Select(row => row.Offline ? row.Entry : row.Entry with
        {
            Session = spans.Find(span => span.StartedAt <= row.Entry.At && row.Entry.At <= span.EndedAt),
        });
        return new([.. entries], page.Next);
    }

    /// <summary>The values that an attribute has had, latest first.</summary>
    public async Task<Page<AttributeChange>> ChangesAsync(AttributeColumn attribute, string? cursor, int limit)
    {
        await using var session = await Http.Get<StickleRuntime>().OpenAsync(Aborted);
        var metric = Metric.Of(Model.Id, MetricKind.Attribute, attribute.Name);
        return await Cursor.ByTimeAsync(
            cursor,
            limit,
            (until, slice) => session.QueryAsync(
                $"""
                SELECT at, text FROM {session.Provider.TablesBySubject(Model).AttributeHistory} history
                WHERE subject = {Key} AND metric = {metric.Id}{until} ORDER BY {AttributeSql.LatestFirst} {slice}
                """,
                row => new AttributeChange(session.Provider.ReadInstant(row, 0).Utc, attribute.Read(row.TextOrNull(1))),
                Aborted),
            change => change.At);
    }

    private async Task<bool> HoldsAsync(Func<Tables, Sql> condition)
    {
        await using var session = await Http.Get<StickleRuntime>().OpenAsync(Aborted);
        return await session.NumberAsync($"SELECT {condition(session.Tables)}", Aborted) == 1;
    }
}

using System.Text.Json;
using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Export;
using Stickle.Segments.Lists;
using Stickle.Storage;

namespace Stickle.Dashboard.Api;

internal static class SegmentOperations
{
    private const string List = "/{model}/segments";
    private const string One = List + "/{segment}";

    public static Operation[] All { get; } =
    [
        Operation.Get("listSegments", List, "A model's segments", ListAsync),
        Operation.Send<SegmentDraft, SavedSegment>("createSegment", HttpMethods.Post, List, "Creates a segment", CreateAsync)
            with { Changes = true, Status = StatusCodes.Status201Created },
        Operation.Get("getSegment", One, "One segment", async http => Segment.Of(await FindAsync(http))),
        Operation.Send<SegmentDraft, SavedSegment>("changeSegment", HttpMethods.Put, One, "Replaces a definition", ChangeAsync)
            with { Changes = true },
        new("deleteSegment", HttpMethods.Delete, One, "Deletes a segment and its history", DeleteAsync) { Changes = true },
        Operation.Get("listMembers", One + "/members", "Its members, by key", MembersAsync, "cursor", "limit"),
        Operation.Get(
            "listTransitions", One + "/history", "Its entries and exits, latest first", HistoryAsync, "cursor", "limit"),
        Operation.Get(
            "getSegmentStatistics",
            One + "/statistics",
            "Its figures by day",
            http => ModelOperations.StatisticsAsync(http, async (first, last, attributes) => await http.Get<ISegmentReader>()
                .StatisticsAsync(await FindAsync(http), first, last, attributes, http.RequestAborted)),
            ModelOperations.StatisticsQuery),
    ];

    private static Task<SegmentSummary?> NamedAsync(HttpContext http, string name) =>
        http.Get<ISegmentReader>().FindAsync(http.Model().Name, name, http.RequestAborted);

    private static async Task<SegmentSummary> FindAsync(HttpContext http) => Subject.FromPath(http, "segment") is var name
        && await NamedAsync(http, name) is { } found
        ? found
        : throw PageRequest.NotFound($"The model {http.Model().Name} has no segment {StoredText.Quote(name)}.");

    private static async Task<SegmentList> ListAsync(HttpContext http)
    {
        var model = http.Model();
        var all = await http.Get<ISegmentReader>().ListAsync(http.RequestAborted);
        return new([.. all.Where(segment => segment.Model == model.Name).Select(Segment.Of)]);
    }

    private static async Task<SavedSegment> CreateAsync(HttpContext http, SegmentDraft draft)
    {
        var name = draft.Name ?? throw new StickleInputException("A new segment needs a 'name'.");
        var saved = await NamedAsync(http, name) is null
            ? await SaveAsync(http, name, draft, new())
            : throw new BadHttpRequestException(
                $"There is already a segment {StoredText.Quote(name)}.", StatusCodes.Status409Conflict);
        var list = (http.Request.PathBase + http.Request.Path).ToUriComponent().TrimEnd('/');
        var escaped = Uri.EscapeDataString(name);
        http.Response.Headers.Location =
            name.Trim('.') is "" || name.Contains('%') ? $"{list}/-?segment={escaped}" : $"{list}/{escaped}";
        return saved;
    }

    private static async Task<SavedSegment> ChangeAsync(HttpContext http, SegmentDraft draft) =>
        await FindAsync(http) is var segment && (draft.Name ?? segment.Name) == segment.Name
            ? await SaveAsync(http, segment.Name, draft, segment.Row.Info.Options)
            : throw new StickleInputException("A segment cannot be renamed, since filters and listeners know it by its name.");

    private static async Task<SavedSegment> SaveAsync(HttpContext http, string name, SegmentDraft draft, SavedSegmentOptions was)
    {
        var (model, aborted) = (http.Model(), http.RequestAborted);
        IReadOnlyList<string> unknown = [];
        switch (draft)
        {
            case { Filter: null, Keys: { } keys, ExportInterval: null, Live: null } when !keys.Contains(null!):
                var list = new StaticSegmentOptions { Append = draft.Append, Description = draft.Description };
                unknown = (await http.Get<ListKeeper>().FromKeysAsync(model, name, keys, list, aborted)).UnknownKeys;
                break;
            case { Filter: not null, Keys: null, Append: false }:
                var options = was with
                {
                    Description = draft.Description ?? was.Description,
                    ExportInterval = draft.ExportInterval ?? was.ExportInterval,
                    Live = draft.Live ?? was.Live,
                };
                await http.Get<SavedSegments>().SaveAsync(model, name, draft.Filter.ToFilter()!, options, aborted);

                // A failed export leaves the definition saved, and the answer has its error.
                await http.Get<SegmentExporter>().RunAsync(
                    new(stored => stored.Row.Model == model.Id && stored.Row.Info.Name == name), aborted);
                break;
            default:
                throw new StickleInputException(
                    "Give either 'filter', which may have 'exportInterval' and 'live', "
                        + "or 'keys' as texts, which may have 'append'.");
        }

        return new(Segment.Of((await NamedAsync(http, name))!), unknown);
    }

    private static async Task<object?> DeleteAsync(HttpContext http)
    {
        await http.Get<SavedSegments>().DeleteAsync(http.Model(), (await FindAsync(http)).Name, http.RequestAborted);
        return null;
    }

    private static async Task<Page<Member>> MembersAsync(HttpContext http)
    {
        var (segment, limit, model) = (await FindAsync(http), http.Limit(), http.Model());
        var members = await http.Get<ISegmentReader>()
            .MembersAsync(segment, Cursor.Parse(http.Parameter("cursor"))?.Text, limit + 1, http.RequestAborted);
        var page = Cursor.PageOf(members, limit, member => new(0, member.Key));
        var rows = await http.Get<SubjectReader>()
            .RowsAsync(model, [.. page.Items.Select(member => model.ParseKey(member.Key))], http.RequestAborted);
        return new([.. rows.Zip(
            page.Items, (row, member) => new Member(row.Key, row.Name, member.EnteredAt, row.Attributes))], page.Next);
    }

    private static async Task<Page<Transition>> HistoryAsync(HttpContext http)
    {
        var (segment, limit, model) = (await FindAsync(http), http.Limit(), http.Model());
        var after = Cursor.Parse(http.Parameter("cursor")) is { } cursor
            ? (Sql)$" AND (version, subject) < ({cursor.Number}, {model.ParseKey(cursor.Text)})"
            : Sql.Empty;
        await using var session = await http.Get<StickleRuntime>().OpenAsync(http.RequestAborted);
        var rows = await session.QueryAsync(
            $"""
            SELECT version, subject, at, entered FROM {session.Tables.For(model).SegmentHistory}
            WHERE segment = {segment.Row.Id}{after} ORDER BY version DESC, subject DESC LIMIT {limit + 1}
            """,
            row => (Version: row.GetInt64(0), Transition: new Transition(
                SubjectReader.KeyText(
                    model, model.ReadKey(row, 1)), session.Provider.ReadInstant(row, 2).Utc, row.GetBoolean(3))),
            http.RequestAborted);
        var page = Cursor.PageOf(rows, limit, row => new(row.Version, row.Transition.Key));
        return new([.. page.Items.Select(row => row.Transition)], page.Next);
    }

    private sealed record Segment(
        string Name,
        string Title,
        string? Description,
        SegmentKind Kind,
        JsonElement? Filter,
        long Size,
        DateTimeOffset? ExportedAt,
        string? Error,
        bool IsArchived)
    {
        public static Segment Of(SegmentSummary segment) => new(
            segment.Name,
            segment.Title,
            segment.Description,
            segment.Kind,
            segment.Row.Info.Json is { } json ? JsonElement.Parse(json, new() { MaxDepth = ApiRequest.Json.MaxDepth }) : null,
            segment.Size,
            segment.ExportedAt,
            segment.Error,
            segment.IsArchived);
    }

    private sealed record SegmentList(IReadOnlyList<Segment> Items);

    private sealed record SegmentDraft(
        string? Name,
        string? Description,
        JsonElement? Filter,
        int? ExportInterval,
        bool? Live,
        IReadOnlyList<string>? Keys,
        bool Append);

    private sealed record SavedSegment(Segment Segment, IReadOnlyList<string> UnknownKeys);

    private sealed record Member(
        string Key, string Name, DateTimeOffset EnteredAt, IReadOnlyDictionary<string, object?> Attributes);

    private sealed record Transition(string Key, DateTimeOffset At, bool Entered);
}

using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Erasure;
using Stickle.Hybridly;

namespace Stickle.Dashboard.Profile;

internal static class ProfilePage
{
    private const int TimelineLength = 40;
    private const int ChangesShown = 200;

    public static void MapTo(RouteGroupBuilder pages)
    {
        pages.MapGet("/{model}/profile", (Delegate)((HttpContext http) => ShowAsync(http, http.Parameter("key") ?? "")));
        pages.MapGet("/{model}/{key}", (Delegate)((HttpContext http) => ShowAsync(http, Subject.FromPath(http, "key"))));
        pages.MapDelete("/{model}/profile", (Delegate)EraseAsync);
    }

    private static async Task<IResult> ShowAsync(HttpContext http, string key)
    {
        var subject = await Subject.FindAsync(http, key);
        var columns = await http.Get<SubjectReader>().ColumnsAsync(subject.Model, http.RequestAborted);
        var (row, relatives) = (await subject.RowAsync(), new Relatives(subject));
        return Hybrid.View("profile.show", new
        {
            Model = subject.Model.Name,
            Subject = new { row.Key, row.Name, subject.HasRow, IsErased = await subject.IsErasedAsync() },
            Attributes = columns.Where(column => row.Attributes.ContainsKey(column.Name))
                .Select(column => new { Info = column, Value = row.Attributes[column.Name] }),
            History = Hybrid.Lazy(() => HistoryAsync(subject, columns, row)),
            Activity = Hybrid.Lazy(() => SubjectActivity.OfAsync(subject)),
            Segments = Hybrid.Lazy(subject.SegmentsAsync),
            Why = Hybrid.Lazy(async () => http.Parameter("why") is { } name ? await subject.ExplainAsync(name) : null),
            Timeline = Hybrid.Lazy(async () =>
            {
                var page = await subject.TimelineAsync(http.Parameter("before"), TimelineLength);
                return new { page.Items, page.Next, IsLatest = http.Parameter("before") is null };
            }),
            Groups = Hybrid.Lazy(relatives.GroupsAsync),
            Members = Hybrid.Lazy(relatives.MembersAsync),
        });
    }

    // Of the attribute that was chosen, or else of the first number.
    private static async Task<object?> HistoryAsync(Subject subject, IReadOnlyList<AttributeColumn> columns, SubjectRow row)
    {
        var chosen = columns.FirstOrDefault(column => column.Name == subject.Http.Parameter("attribute"))
            ?? columns.Where(
                column => row.Attributes.ContainsKey(column.Name)).MinBy(column => row.Attributes[column.Name] is not decimal);
        if (chosen is null)
        {
            return null;
        }

        var changes = await subject.ChangesAsync(chosen, cursor: null, ChangesShown);
        return new { Attribute = chosen, Changes = changes.Items, IsCut = changes.Next is not null };
    }

    private static async Task<IResult> EraseAsync(HttpContext http)
    {
        var subject = await Subject.FindAsync(http, http.Parameter("key") ?? "");
        await http.Get<SubjectEraser>().EraseAsync(subject.Model, subject.Key, http.RequestAborted);
        http.Flash("success", $"The {subject.Model.Name}'s data has been erased.");
        return Hybrid.Redirect($"{http.HybridRoot()}/{Uri.EscapeDataString(subject.Model.Name)}");
    }
}

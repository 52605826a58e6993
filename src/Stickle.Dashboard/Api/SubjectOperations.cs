using System.Text.Json;
using Stickle.Dashboard.Pages;
using Stickle.Dashboard.Subjects;
using Stickle.Facts;

namespace Stickle.Dashboard.Api;

internal static class SubjectOperations
{
    private const string One = "/{model}/subjects/{key}";

    public static Operation[] All { get; } =
    [
        Operation.Get(
            "getSubject", One, "A subject's display name and attributes", async http => await (await OfAsync(http)).RowAsync()),
        Operation.Get(
            "listAttributeChanges",
            One + "/attributes/{attribute}",
            "An attribute's values, latest first",
            ChangesAsync,
            "cursor",
            "limit"),
        Operation.Get(
            "getTimeline",
            One + "/timeline",
            "Its own events and requests, latest first",
            async http => await (await OfAsync(http)).TimelineAsync(http.Parameter("cursor"), http.Limit()),
            "cursor",
            "limit"),
        Operation.Get(
            "listSubjectSegments",
            One + "/segments",
            "How it stands to each segment, now and before",
            async http => new StandingList(await (await OfAsync(http)).SegmentsAsync())),
        Operation.Get(
            "explainSegment",
            One + "/segments/{segment}",
            "Why it is in a segment, or is not",
            async http => await (await OfAsync(http)).ExplainAsync(Subject.FromPath(http, "segment"))),
        Operation.Send<Question, Reason>(
            "explainFilter",
            HttpMethods.Post,
            One + "/explain",
            "Why it matches a filter, or does not",
            async (http, question) => await (await OfAsync(http))
                .ExplainAsync(question.Filter.ToFilter() ?? throw new StickleInputException("The body needs a 'filter'."))),
    ];

    private static Task<Subject> OfAsync(HttpContext http) => Subject.FindAsync(http, Subject.FromPath(http, "key"));

    private static async Task<Page<AttributeChange>> ChangesAsync(HttpContext http)
    {
        var (subject, name) = (await OfAsync(http), Subject.FromPath(http, "attribute"));
        var columns = await http.Get<SubjectReader>().ColumnsAsync(subject.Model, http.RequestAborted);
        var attribute = columns.FirstOrDefault(column => column.Name == name)
            ?? throw PageRequest.NotFound($"The model {subject.Model.Name} has no attribute {StoredText.Quote(name)}.");
        return await subject.ChangesAsync(attribute, http.Parameter("cursor"), http.Limit());
    }

    private sealed record StandingList(IReadOnlyList<Standing> Items);

    private sealed record Question(JsonElement? Filter);
}

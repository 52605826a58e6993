using Stickle.Dashboard.Pages;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Segments.Definitions;
using Stickle.Segments.Explaining;
using Stickle.Segments.Reading;

namespace Stickle.Dashboard.Subjects;

/// <summary>How one subject stands to a segment, with its stays in it, earliest first.</summary>
internal sealed record Standing(string Name, string Title, bool IsMember, bool IsArchived, IReadOnlyList<Stay> Stays);

internal sealed record Stay(DateTimeOffset EnteredAt, DateTimeOffset? ExitedAt);

/// <summary>An <see cref="Explanation"/> without the values that it read from the app's own columns.</summary>
internal sealed record Reason(
    ExplanationKind Kind, string Description, bool Matches, object? Value, string? Actual, IReadOnlyList<Reason> Parts)
{
    public static Reason Of(Explanation why) => new(
        why.Kind,
        why.Description,
        why.Matches,
        why.IsFromRow ? null : why.Value,
        why.IsFromRow ? null : why.Actual,
        [.. why.Parts.Select(Of)]);
}

internal sealed record SegmentReason(string Segment, bool IsMember, DateTimeOffset? MemberSince, bool IsOutOfDate, Reason Reason);

internal static class SubjectSegments
{
    /// <summary>Every segment of the model: those that it is in, then those that it has left, then the rest.</summary>
    public static async Task<List<Standing>> SegmentsAsync(this Subject subject)
    {
        var (http, aborted) = (subject.Http, subject.Http.RequestAborted);
        await http.Get<SegmentCatalog>().ListAsync(aborted);
        var history = await http.Get<SegmentReader>().HistoryAsync(subject.Model, subject.Key, aborted);
        var stays = history.ToLookup(stay => stay.Segment, stay => new Stay(stay.EnteredAt, stay.ExitedAt));
        await using var session = await http.Get<StickleRuntime>().OpenAsync(aborted);
        return
        [
            .. from row in await SegmentRow.ReadAsync(session, id: null, aborted)
               let own = stays[row.Info.Name].ToList()
               where row.Model == subject.Model.Id && (!row.Archived || own.Count > 0)
               let isMember = own.Exists(stay => stay.ExitedAt is null)
               orderby isMember descending, own.Count > 0 descending, row.Info.Title
               select new Standing(row.Info.Name, row.Info.Title, isMember, row.Archived, own),
        ];
    }

    public static async Task<Reason> ExplainAsync(this Subject subject, Filter filter) => Reason.Of(
        await subject.Http.Get<Explainer>().ExplainAsync(subject.Model, subject.Key, filter, subject.Http.RequestAborted));

    public static async Task<SegmentReason> ExplainAsync(this Subject subject, string name)
    {
        var (http, aborted) = (subject.Http, subject.Http.RequestAborted);
        var segment = (await http.Get<SegmentCatalog>().ListAsync(aborted))
            .Select(stored => stored.Definition)
            .FirstOrDefault(known => known.Model == subject.Model && known.Name == name)
            ?? throw PageRequest.NotFound($"The model {subject.Model.Name} has no segment {StoredText.Quote(name)}.");
        var why = await http.Get<Explainer>().ExplainAsync(segment, subject.Key, aborted);
        return new(name, why.IsMember, why.MemberSince, why.IsOutOfDate, Reason.Of(why.Definition));
    }
}

using Stickle.Dashboard.Explorer;
using Stickle.Dashboard.Pages;
using Stickle.Facts;
using Stickle.Hybridly;
using Stickle.Refine;
using Stickle.Segments.Definitions;
using Stickle.Segments.Export;
using Stickle.Segments.Lists;

namespace Stickle.Dashboard.Segments;

/// <summary>Saving, editing, copying, exporting and deleting. Each has changed the members by the time that it answers.</summary>
internal static class SegmentChanges
{
    public static void MapTo(RouteGroupBuilder pages)
    {
        pages.MapPost("/{model}/segments", CreateAsync);
        pages.MapPut("/{model}/segments/{id}", EditAsync);
        pages.MapDelete("/{model}/segments/{id}", DeleteAsync);
        pages.MapPost("/{model}/segments/{id}/copy", CopyAsync);
        pages.MapPost("/{model}/segments/{id}/export", ExportNowAsync);
        pages.MapPost("/{model}/segments/{id}/backfill", BackfillStream.RunAsync);
    }

    /// <summary>What is wrong with a name for a new segment, if anything. Saving under one in use would replace that.</summary>
    public static async Task<IResult?> RefuseNameAsync(HttpContext http, string name) =>
        name.Length == 0 ? Hybrid.Invalid("name", "Give it a name.")
        : await http.Get<ISegmentReader>().FindAsync(http.Model().Name, name, http.RequestAborted) is null ? null
        : Hybrid.Invalid("name", $"There is already a segment {StoredText.Quote(name)}.");

    private static async Task<IResult> CreateAsync(HttpContext http, SegmentForm form)
    {
        if (await RefuseNameAsync(http, form.CleanName) is { } refusal)
        {
            return refusal;
        }

        var refined = await http.ValidFilterAsync(form.Filter);
        await SaveAsync(http, form.CleanName, refined, new() { Description = form.CleanDescription });
        return await SavedAsync(http, form.CleanName);
    }

    private static async Task<IResult> EditAsync(HttpContext http, SegmentForm form)
    {
        var segment = await http.SegmentAsync();
        var options = segment.Row.Info.Options with { Description = form.CleanDescription };
        if (segment.Kind != SegmentKind.Saved)
        {
            return Hybrid.Invalid("form", "Only a saved segment has a filter to edit.");
        }

        await (form.Json is { } json
            ? http.Get<SavedSegments>()
                .SaveAsync(segment.Owner, segment.Name, Filter.FromJson(json), options, http.RequestAborted)
            : SaveAsync(http, segment.Name, await http.ValidFilterAsync(form.Filter, segment.Row.Info.Origin?.Filter), options));
        await ExportAsync(http, segment.Name, "Saved.");
        return Hybrid.Back();
    }

    private static async Task<IResult> CopyAsync(HttpContext http, SegmentForm form, CancellationToken cancellationToken)
    {
        var (segment, name) = (await http.SegmentAsync(), form.CleanName);
        if (await RefuseNameAsync(http, name) is { } refusal)
        {
            return refusal;
        }

        var options = segment.Row.Info.Options;
        switch (segment.Kind)
        {
            case SegmentKind.Saved when segment.Row.Info.Origin is { } origin:
                await http.Get<IBlueprintSegments>()
                    .SaveAsync(name, origin.Filter, Blueprint.Parse(origin.Blueprint), options, cancellationToken);
                break;
            case SegmentKind.Saved:
                await http.Get<SavedSegments>().SaveAsync(segment.Owner, name, segment.Filter!, options, cancellationToken);
                break;
            case SegmentKind.Static:
                var (members, described) = (Filter.Segment(segment.Name).IsInSegment(), segment.Description);
                await http.Get<ListKeeper>()
                    .FromFilterAsync(segment.Owner, name, members, new() { Description = described }, cancellationToken);
                break;
            default:
                return Hybrid.Invalid("form", "A segment class is code, and cannot be copied here.");
        }

        return await SavedAsync(http, name);
    }

    private static async Task<IResult> DeleteAsync(HttpContext http, CancellationToken cancellationToken)
    {
        var segment = await http.SegmentAsync();
        await http.Get<SavedSegments>().DeleteAsync(segment.Owner, segment.Name, cancellationToken);
        http.Flash("success", $"Deleted {segment.Title}.");
        return Hybrid.Redirect(http.SegmentsUrl());
    }

    private static async Task<IResult> ExportNowAsync(HttpContext http, CancellationToken cancellationToken)
    {
        await ExportAsync(http, (await http.SegmentAsync()).Name, "Exported.");
        return Hybrid.Back();
    }

    private static Task SaveAsync(HttpContext http, string name, RefinedQuery refined, SavedSegmentOptions options) =>
        http.Get<IBlueprintSegments>().SaveAsync(name, refined.FilterName, refined.Blueprint, options, http.RequestAborted);

    private static async Task<IResult> SavedAsync(HttpContext http, string name)
    {
        await ExportAsync(http, name, "Saved.");
        return Hybrid.Redirect(http.SegmentUrl(name));
    }

    private static async Task ExportAsync(HttpContext http, string name, string done)
    {
        try
        {
            var segment = await http.Get<SegmentCatalog>().FindAsync(http.Model(), name, http.RequestAborted);
            var export = await http.Get<SegmentExporter>().ExportAsync(segment, notifyAll: false, http.RequestAborted);
            http.Flash("success", FormattableString.Invariant($"{done} Members: {export.Members:N0}."));
        }
        catch (Exception error) when (!http.RequestAborted.IsCancellationRequested)
        {
            // The exporter has logged it, and recorded it on the segment.
            http.Flash("error", $"The export failed. {error.Message}");
        }
    }

    /// <summary>The definition is the builder's stable id in <c>Filter</c>, or else <c>Json</c>.</summary>
    internal sealed record SegmentForm(string? Name, string? Description, string? Filter, string? Json)
    {
        internal string CleanName => Name?.Trim() ?? "";

        internal string? CleanDescription => string.IsNullOrWhiteSpace(Description) ? null : Description.Trim();
    }
}

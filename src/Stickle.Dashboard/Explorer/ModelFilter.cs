using Stickle.Dashboard.Pages;
using Stickle.Refine;
using Stickle.Refine.Filters;
using Stickle.Segments.Definitions;

namespace Stickle.Dashboard.Explorer;

/// <summary>The builder's filter for the model that the address names.</summary>
internal static class ModelFilter
{
    public static async Task<RefinedQuery> OpenAsync(HttpContext http, string? stableId)
    {
        var refiner = http.Get<Refiner>();
        var opened = await refiner.OpenAsync(
            http.Model().Name, stableId, name => refiner.Create(name, withSources: true), http.RequestAborted);
        return opened.ToResult();
    }

    /// <exception cref="RefineException">It is not valid.</exception>
    public static Filter FilterOf(RefinedQuery refined) => refined.Valid.Match!.ToFilter() ?? throw new StickleInputException(
        $"The app's own filter '{refined.FilterName}' reads columns, which the dashboard cannot. Give that filter another name.");

    public static Task SaveAsync(HttpContext http, string name, RefinedQuery refined, SavedSegmentOptions options) =>
        http.Get<SavedSegments>().SaveAsync(http.Model(), name, FilterOf(refined), options, http.RequestAborted);

    public static Task CopyAsync(HttpContext http, SegmentSummary segment, string name) =>
        http.Get<SavedSegments>().SaveAsync(segment.Owner, name, segment.Filter!, segment.Row.Info.Options, http.RequestAborted);

    public static Task<Blueprint?> BlueprintOfAsync(HttpContext http, SegmentSummary segment) => Task.FromResult<Blueprint?>(null);
}

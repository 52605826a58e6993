using Stickle.Dashboard.Pages;
using Stickle.Refine;
using Stickle.Refine.Filters;

namespace Stickle.Dashboard.Explorer;

internal static class BuilderLinks
{
    /// <summary>Opens the builder's stable id, of this filter or else of the one named as the address's model.</summary>
    public static async Task<RefinedQuery> OpenFilterAsync(this HttpContext http, string? stableId, string? filter = null)
    {
        var refiner = http.Get<Refiner>();
        var opened = await refiner.OpenAsync(
            filter ?? http.Model().Name, stableId, name => refiner.Create(name, withSources: true), http.RequestAborted);
        return opened.ToResult();
    }

    /// <exception cref="RefineException">It is not valid.</exception>
    public static async Task<RefinedQuery> ValidFilterAsync(this HttpContext http, string? stableId, string? filter = null) =>
        (await http.OpenFilterAsync(stableId, filter)).Valid.ToResult();
}

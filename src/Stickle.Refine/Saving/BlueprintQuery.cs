using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;
using Stickle.Refine.Filters;
using Stickle.Segments.Definitions;

namespace Stickle.Refine.Saving;

/// <summary>Applies a saved blueprint for no viewer. Whoever saved it was authorised then.</summary>
internal sealed class BlueprintQuery(StickleRuntime runtime) : IBlueprintQuery
{
    public IQueryable Build(SegmentOrigin origin, IServiceProvider scope) =>
        Blocking.Wait(() => BuildAsync(origin, scope, [.. runtime.Options.Segments.IgnoredQueryFilters], CancellationToken.None));

    /// <exception cref="RefineException">The filter is gone or reads the viewer, or the blueprint is no longer valid.</exception>
    public static async Task<IQueryable> BuildAsync(
        SegmentOrigin origin, IServiceProvider scope, string[] ignoredFilters, CancellationToken cancellationToken)
    {
        // An export may run inside a request, whose viewer must play no part.
        var (context, refiner) = (scope.GetRequiredService<RefineContext>(), scope.GetRequiredService<Refiner>());
        context.HasNoViewer = true;
        var filter = refiner.Create(origin.Filter, withSources: false) ?? throw refiner.Unknown(origin.Filter, 422);
        ThrowIfInitialQueryReadsViewer(filter, context);
        var definition = await filter.BuildAsync(origin.Filter, atStartup: false, cancellationToken);
        var match = (await definition.ApplyAsync(Blueprint.Parse(origin.Blueprint), cancellationToken)).ToResult().Valid.Match!;
        return match.DependsOnViewer
            ? throw new RefineException("blueprint", context.Localize("One of its criteria depends on the viewer."))
            : filter.Narrow(match, ignoredFilters);
    }

    private static void ThrowIfInitialQueryReadsViewer(RefineFilter filter, RefineContext context)
    {
        context.RefusesViewer = true;
        try
        {
            filter.Narrow(Match.All());
        }
        finally
        {
            context.RefusesViewer = false;
        }
    }
}

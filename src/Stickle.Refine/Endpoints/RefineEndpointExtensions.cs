using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;
using Stickle.Refine.Endpoints;
using Stickle.Refine.Setup;
using Stickle.Requests;

namespace Stickle.Refine;

/// <summary>Maps the routes that the filter builder calls.</summary>
public static class RefineEndpointExtensions
{
    private static readonly Lazy<EmbeddedScript> Builder = new(() => new(typeof(IRefiner).Assembly, "client/builder.js"));

    /// <summary>
    /// Maps the routes for the filters that the app has registered, apart from Stickle's dashboard and its policy.
    /// </summary>
    /// <param name="endpoints">The app's routes.</param>
    /// <param name="prefix">Where the routes start.</param>
    /// <returns>A builder to put authorisation on. With none, they serve only direct loopback requests in Development.</returns>
    public static IEndpointConventionBuilder MapRefine(this IEndpointRouteBuilder endpoints, string prefix = "/refine")
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        return endpoints.ServiceProvider.GetService<RefineSettings>() is null
            ? throw new InvalidOperationException("MapRefine needs builder.Services.AddStickle<YourDbContext>() first.")
            : Map(endpoints, prefix, withSources: false);
    }

    /// <summary>Maps the routes. See <see cref="Filters.IFilterSource"/> for <paramref name="withSources"/>.</summary>
    internal static RouteGroupBuilder Map(IEndpointRouteBuilder endpoints, string prefix, bool withSources)
    {
        var group = endpoints.MapGroup(prefix).WithMetadata(new OwnRoute()).ExcludeFromDescription();
        group.MapMethods("/builder.js", [HttpMethods.Get, HttpMethods.Head], http => Builder.Value.ServeAsync(http))
            .WithMetadata(withSources ? [] : [new AllowAnonymousAttribute()]);
        Route(HttpMethods.Get, "/antiforgery", request => Task.FromResult(request.Token()));
        Route(HttpMethods.Get, "/filters/{filter}", FilterEndpoints.ConfigurationAsync);
        Route(HttpMethods.Get, "/filters/{filter}/options", FilterEndpoints.OptionsAsync);
        Route(HttpMethods.Post, "/blueprints", BlueprintEndpoints.StabilizeAsync).WithMetadata(new OnlyLooks());
        Route(HttpMethods.Get, "/blueprints", BlueprintEndpoints.OpenAsync);
        Route(HttpMethods.Post, "/count", BlueprintEndpoints.CountAsync).WithMetadata(new OnlyLooks());
        Route(HttpMethods.Get, "/filters/{filter}/stored", StoredEndpoints.ListAsync);
        Route(HttpMethods.Post, "/filters/{filter}/stored", StoredEndpoints.SaveAsync);
        Route(HttpMethods.Get, "/filters/{filter}/stored/{id}", StoredEndpoints.FindAsync);
        Route(HttpMethods.Delete, "/filters/{filter}/stored/{id}", StoredEndpoints.DeleteAsync);
        return group;

        IEndpointConventionBuilder Route(string method, string pattern, Func<RefineRequest, Task<IResult>> handle) =>
            group.MapMethods(pattern, [method], http => new RefineRequest(http, withSources).RunAsync(handle));
    }
}

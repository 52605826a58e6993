using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Browser;
using Stickle.Dashboard;
using Stickle.Protocol;
using Stickle.Refine;
using Stickle.Requests;

namespace Stickle;

/// <summary>Adds Stickle to an app's pipeline and routes.</summary>
public static class StickleWebExtensions
{
    /// <summary>
    /// Records the requests, sign-ins and sign-outs of the app's users, without ever waiting for the database. Routing and
    /// authentication may come before or after it.
    /// </summary>
    public static IApplicationBuilder UseStickle(this IApplicationBuilder app)
    {
        ArgumentNullException.ThrowIfNull(app);
        return app.Use(Required<RequestTracking>(app.ApplicationServices, nameof(UseStickle)).Before);
    }

    /// <summary>Maps the dashboard, its API, the browser script, its endpoint and the routes of Segment's protocol.</summary>
    /// <param name="endpoints">The app's routes.</param>
    /// <param name="prefix">Where Stickle's routes start.</param>
    /// <returns>
    /// A builder for the dashboard's routes. Neither authorisation put on it nor the app's fallback policy applies to the
    /// script or the tracking routes, which have checks of their own.
    /// </returns>
    public static IEndpointConventionBuilder MapStickle(this IEndpointRouteBuilder endpoints, string prefix = "/stickle")
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(prefix);
        var (services, start) = (endpoints.ServiceProvider, $"/{prefix.Trim('/')}".TrimEnd('/'));
        Required<IgnoredRequests>(services, nameof(MapStickle)).AddPrefix(new(start));

        var tracking = endpoints.MapGroup(start).WithMetadata(new OwnRoute()).AllowAnonymous().ExcludeFromDescription();
        tracking.MapMethods("/stickle.js", [HttpMethods.Get, HttpMethods.Head], BrowserScript.ServeAsync);
        tracking.MapPost("/collect", services.GetRequiredService<BrowserEndpoint>().HandleAsync);
        services.GetRequiredService<ProtocolEndpoint>().MapTo(tracking);

        // Every route that shows or queries people is mapped on this group. It is a sibling of the one above, so what the
        // app puts on it cannot reach the tracking routes.
        var guarded = endpoints.MapGroup(start).WithMetadata(new OwnRoute());
        RefineEndpointExtensions.Map(guarded, "/refine", withSources: true);
        DashboardRoutes.MapTo(guarded);
        return guarded;
    }

    private static T Required<T>(IServiceProvider services, string caller) => services.GetService<T>()
        ?? throw new InvalidOperationException($"{caller} needs builder.Services.AddStickle<YourDbContext>() first.");
}

using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Stickle.Hybridly;

/// <summary>Adds Hybridly to an app. There is no middleware to place.</summary>
public static class HybridlyHosting
{
    /// <summary>Registers Hybridly's services. An app and its libraries may each call it.</summary>
    /// <param name="services">The app's services.</param>
    /// <param name="configure">The settings of the groups that are mapped without their own.</param>
    public static IServiceCollection AddHybridly(this IServiceCollection services, Action<HybridlyOptions>? configure = null)
    {
        services.AddAntiforgery();
        services.TryAddEnumerable(ServiceDescriptor.Singleton<MatcherPolicy, MethodSpoofing>());
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IStartupFilter, PipelineEntry>());
        return configure is null ? services : services.Configure(configure);
    }

    /// <summary>Makes a group for pages and controllers, with its own endpoints for assets and table actions.</summary>
    /// <param name="endpoints">The app, or a group in it.</param>
    /// <param name="prefix">The group's route prefix.</param>
    /// <param name="configure">The group's own settings. With these, it takes nothing from <see cref="AddHybridly"/>.</param>
    public static RouteGroupBuilder MapHybridly(
        this IEndpointRouteBuilder endpoints, string prefix = "", Action<HybridlyOptions>? configure = null)
    {
        var appOptions = AppOptions(endpoints.ServiceProvider);
        var options = configure is null ? appOptions : new();
        configure?.Invoke(options);

        var group = endpoints.MapGroup(prefix);
        var mount = new Mount();
        ((IEndpointRouteBuilder)group).DataSources.Add(mount);
        group.WithMetadata(mount, options);
        ((IEndpointConventionBuilder)group).Finally(HybridEndpoint.Wrap);

        if (options.Assets is { } assets)
        {
            group.MapGet(ViteAssets.Route + "{**file}", http => ViteAssets.ServeAsync(http, assets))
                .AllowAnonymous().ExcludeFromDescription();
        }

        if (options.EnableTableActions)
        {
            group.MapPost(TableActionEndpoint.Route, TableActionEndpoint.HandleAsync).ExcludeFromDescription();
        }

        return group;
    }

    /// <summary>Changes, for some endpoints, a copy of their group's settings or, outside a group, of the app's.</summary>
    public static TBuilder WithHybridly<TBuilder>(this TBuilder endpoints, Action<HybridlyOptions>? configure = null)
        where TBuilder : IEndpointConventionBuilder
    {
        endpoints.Add(endpoint =>
        {
            var inherited = endpoint.Metadata.OfType<HybridlyOptions>().LastOrDefault();
            var options = (inherited ?? AppOptions(endpoint.ApplicationServices)).Copy();
            configure?.Invoke(options);
            endpoint.Metadata.Add(options);
        });
        endpoints.Finally(HybridEndpoint.Wrap);
        return endpoints;
    }

    private static HybridlyOptions AppOptions(IServiceProvider services) =>
        services.GetServices<MatcherPolicy>().OfType<MethodSpoofing>().Any()
            ? services.GetRequiredService<IOptions<HybridlyOptions>>().Value
            : throw new InvalidOperationException("Hybridly's services are missing. Call builder.Services.AddHybridly().");
}

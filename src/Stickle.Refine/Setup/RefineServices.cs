using Microsoft.AspNetCore.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Refine.Behaviour;
using Stickle.Refine.Filters;
using Stickle.Refine.Matching;
using Stickle.Refine.Saving;
using Stickle.Refine.Stabilizing;
using Stickle.Refine.Stored;
using Stickle.Segments.Definitions;

namespace Stickle.Refine.Setup;

internal static class RefineServices
{
    public static void AddTo<TContext>(IServiceCollection services)
        where TContext : DbContext
    {
        services.AddHttpContextAccessor();

        // Antiforgery brings data protection, which writes keys at start-up. A worker or a command has no use for that.
        if (services.Any(service => service.ServiceType == typeof(IWebHostEnvironment)))
        {
            services.AddAntiforgery();
        }

        services.AddSingleton(new RefineSettings());
        services.AddSingleton<IDbContextOptionsConfiguration<TContext>, ColumnFunctionsExtension.Setup<TContext>>();
        services.AddHostedService<RefineStartup>();
        services.AddScoped(scope => new RefineContext(scope));
        services.AddScoped<IStabilizer, UrlEncodedStabilizer>();
        services.AddScoped<IStabilizer, DatabaseStabilizer>();
        services.AddScoped<IStabilizer, HybridStabilizer>();
        services.AddScoped<IStabilizer, CacheStabilizer>();
        services.AddScoped<IStabilizer, SessionStabilizer>();
        services.AddScoped<StableIds>();
        services.AddScoped<Refiner>();
        services.AddScoped<IRefiner>(scope => scope.GetRequiredService<Refiner>());
        services.AddSingleton<IFilterSource, ModelFilters>();
        services.AddSingleton<IBlueprintQuery, BlueprintQuery>();
        services.AddScoped<IBlueprintSegments, BlueprintSegments>();
        services.AddScoped<IStoredFilters, StoredFilters>();
    }
}

using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Stickle.Attributes;
using Stickle.Dashboard;
using Stickle.Groups;
using Stickle.Hosting;
using Stickle.Listeners;
using Stickle.Postgres;
using Stickle.Refine.Setup;
using Stickle.Segments;
using Stickle.Sqlite;
using Stickle.Tracking;

namespace Stickle;

/// <summary>Adds Stickle to an app.</summary>
public static class StickleServiceCollectionExtensions
{
    /// <summary>
    /// Adds Stickle to the database of <typeparamref name="TContext"/>. It binds the <c>Stickle</c> section of the configuration,
    /// and finds the context's <see cref="IStickleEntity"/> classes and the app's segments.
    /// </summary>
    /// <param name="services">The app's services, to which the context is added before or after this call.</param>
    /// <param name="configure">Changes to the options, made after the configuration is read.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static StickleBuilder AddStickle<TContext>(this IServiceCollection services, Action<StickleOptions>? configure = null)
        where TContext : DbContext
    {
        var types = Registered<AppTypes>(services) ?? AddOnce<TContext>(services);
        if (Registered<ContextSource>(services)!.Type is var first && first != typeof(TContext))
        {
            throw new InvalidOperationException(
                $"Stickle is already added to {first.Name}. An app has one Stickle, in one DbContext.");
        }

        types.Assemblies.UnionWith(
            new[] { typeof(TContext).Assembly, Assembly.GetCallingAssembly(), Assembly.GetEntryAssembly() }.OfType<Assembly>());
        if (configure is not null)
        {
            services.Configure(configure);
        }

        return new(services, types);
    }

    private static T? Registered<T>(IServiceCollection services)
        where T : class => services.FirstOrDefault(service => service.ServiceType == typeof(T))?.ImplementationInstance as T;

    private static AppTypes AddOnce<TContext>(IServiceCollection services)
        where TContext : DbContext
    {
        var types = new AppTypes();
        services.AddLogging();
        services.AddOptions<StickleOptions>().ValidateOnStart();
        services.AddSingleton<IConfigureOptions<StickleOptions>, OptionsSetup>();
        services.AddSingleton<IValidateOptions<StickleOptions>, OptionsValidation>();
        services.AddSingleton(types);
        services.AddSingleton(
            new ContextSource(
                typeof(TContext),
                scope =>
                    scope.GetService<TContext>()
                    ?? throw new InvalidOperationException(
                        $"AddStickle<{typeof(TContext).Name}> needs that context as a service. "
                            + $"Register it with AddDbContext or AddDbContextPool.")));
        services.AddSingleton(provider => new StickleRuntime(
            provider,
            provider.GetRequiredService<ContextSource>(),
            [new SqliteProvider(), new PostgresProvider()],
            provider.GetRequiredService<IOptions<StickleOptions>>().Value,
            provider.GetService<TimeProvider>() ?? TimeProvider.System));

        // Not ConfigureDbContext, which would also settle the lifetime of the app's options if it came first.
        services.AddSingleton<IDbContextOptionsConfiguration<TContext>, ContextSetup<TContext>>();
        services.AddSingleton<IStartupFilter, RequestScope>();
        services.AddHostedService<StickleStartup>();
        GroupServices.AddTo(services);
        RefineServices.AddTo<TContext>(services);
        services.AddSingleton<AttributeCatalog>();
        services.AddSingleton(provider => new ListenerCatalog(provider.GetRequiredService<StickleRuntime>(), types, services));
        TrackingServices.AddTo(services);
        SegmentServices.AddTo(services);
        services.AddSingleton<StaticSegments>();
        services.AddSingleton<IStaticSegments>(provider => provider.GetRequiredService<StaticSegments>());
        WebServices.AddTo(services);
        DashboardServices.AddTo(services);
        return types;
    }

    private sealed class ContextSetup<TContext>(StickleRuntime runtime) : IDbContextOptionsConfiguration<TContext>
        where TContext : DbContext
    {
        public void Configure(IServiceProvider serviceProvider, DbContextOptionsBuilder optionsBuilder) =>
            ((IDbContextOptionsBuilderInfrastructure)optionsBuilder).AddOrUpdateExtension(new StickleOptionsExtension(runtime));
    }
}

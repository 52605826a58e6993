using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Stickle.Anonymous;
using Stickle.Attributes;
using Stickle.Erasure;
using Stickle.Hosting;
using Stickle.Import;
using Stickle.Limits;
using Stickle.Listeners;
using Stickle.Operations;
using Stickle.Queueing;
using Stickle.Retention;
using Stickle.Rollups;
using Stickle.Saving;
using Stickle.Writing;

namespace Stickle.Tracking;

internal static class TrackingServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddMetrics();
        services.AddSingleton<Journal>();
        services.AddHostedService<JournalKeeper>();
        services.AddSingleton<StickleTelemetry>();
        services.AddSingleton<NameLimits>();
        services.AddSingleton<FactWriter>();
        services.AddSingleton<FactQueue>();
        services.AddSingleton<AnonymousMerger>();
        services.AddSingleton<Importer>();
        services.AddSingleton<RollupVerifier>();
        services.AddSingleton<RollupRebuilder>();
        services.AddSingleton<Pruner>();
        services.AddSingleton<IRecurringJob>(provider => provider.GetRequiredService<Pruner>());
        services.AddSingleton<SubjectEraser>();
        services.TryAddTransient<ISubjectData, SubjectData>();
        services.AddScoped<QueuedInTransaction>();
        services.TryAddTransient<IStickleTracker, StickleTracker>();
        services.AddSingleton<RowValues>();
        services.AddSingleton<ISaveObserver, AttributeCapture>();
        services.AddSingleton<AttributeRefresher>();
        services.AddSingleton<IRecurringJob, DueRefreshes>();
        services.TryAddTransient<IStickleAttributes, StickleAttributes>();
        services.AddHostedService<AttributeStartup>();
        services.AddSingleton<FactListeners>();

        // Hosted services stop in reverse, so the queue is drained before the listeners are waited for.
        services.AddHostedService<ListenerLifetime>();
        services.AddHostedService<QueueShutdown>();
    }
}

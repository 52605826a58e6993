using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Stickle.Anonymous;
using Stickle.Erasure;
using Stickle.Hosting;
using Stickle.Import;
using Stickle.Limits;
using Stickle.Operations;
using Stickle.Queueing;
using Stickle.Retention;
using Stickle.Rollups;
using Stickle.Writing;

namespace Stickle.Tracking;

internal static class TrackingServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddMetrics();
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
        services.AddHostedService<QueueShutdown>();
    }
}

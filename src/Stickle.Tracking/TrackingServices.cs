using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Stickle.Anonymous;
using Stickle.Import;
using Stickle.Queueing;
using Stickle.Rollups;
using Stickle.Writing;

namespace Stickle.Tracking;

internal static class TrackingServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<FactWriter>();
        services.AddSingleton<FactQueue>();
        services.AddSingleton<AnonymousMerger>();
        services.AddSingleton<Importer>();
        services.AddSingleton<RollupVerifier>();
        services.AddSingleton<RollupRebuilder>();
        services.AddScoped<QueuedInTransaction>();
        services.TryAddTransient<IStickleTracker, StickleTracker>();
        services.AddHostedService<QueueShutdown>();
    }
}

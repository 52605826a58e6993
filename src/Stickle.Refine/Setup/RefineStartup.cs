using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Stickle.Hosting;
using Stickle.Refine.Filters;
using Stickle.Refine.Stabilizing;

namespace Stickle.Refine.Setup;

/// <summary>Stops a host whose filters are configured wrongly, before a user finds out.</summary>
internal sealed partial class RefineStartup(StickleRuntime runtime, RefineSettings settings, ILogger<RefineStartup> logger)
    : LifecycleService
{
    public override async Task StartingAsync(CancellationToken cancellationToken)
    {
        foreach (var name in settings.Filters.Keys)
        {
            await using var scope = runtime.CreateScope();
            try
            {
                var filter = scope.ServiceProvider.GetRequiredService<Refiner>().Required(name);
                await filter.BuildAsync(name, atStartup: true, cancellationToken);
                scope.ServiceProvider.GetRequiredService<StableIds>().Named(filter.Stabilization().Name);
            }
            catch (Exception error) when (error is not (FilterSetupException or OperationCanceledException))
            {
                // A filter, or a service of its, may rightly insist on a request.
                LogUnchecked(name, error);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning, "The filter '{Name}' could not be made outside a request, so it is checked when it is used.")]
    private partial void LogUnchecked(string name, Exception error);
}

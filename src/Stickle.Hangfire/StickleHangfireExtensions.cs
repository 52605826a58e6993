using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Stickle.HangfireJobs;
using Stickle.Segments.Scheduling;

namespace Stickle;

/// <summary>Hands Stickle's scheduled work to Hangfire.</summary>
public static class StickleHangfireExtensions
{
    /// <summary>
    /// Registers Stickle's jobs as recurring jobs of the app's Hangfire, in place of Stickle's own scheduler. Live passes and
    /// deliveries, which come several times a second, still run in each process that has <c>Stickle:RunWorkers</c> on.
    /// </summary>
    /// <param name="builder">What <c>AddStickle</c> returned.</param>
    /// <param name="queue">The queue for the jobs. Its servers must have Stickle and the segment classes.</param>
    public static StickleBuilder UseHangfire(this StickleBuilder builder, string queue = "default")
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(queue);
        foreach (var own in builder.Services.Where(service => service.ImplementationType == typeof(QuartzWorkers)).ToList())
        {
            builder.Services.Remove(own);
        }

        builder.Services.TryAddSingleton<StickleJob>();
        builder.Services.AddHostedService(services => ActivatorUtilities.CreateInstance<RecurringJobs>(services, queue));
        return builder;
    }
}

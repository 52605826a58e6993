using Microsoft.Extensions.Diagnostics.HealthChecks;
using Stickle.Hosting;
using Stickle.Queueing;
using Stickle.Schema;

namespace Stickle.Operations;

/// <summary>Reads Stickle's settings from the database, and looks at this process's queue.</summary>
internal sealed class StickleHealthCheck(StickleRuntime runtime, FactQueue queue) : IHealthCheck
{
    private const double Crowded = 0.8;

    private static readonly TimeSpan LossRememberedFor = TimeSpan.FromMinutes(5);

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        var (size, capacity) = (queue.Size, runtime.Options.Queue.Capacity);
        var data = new Dictionary<string, object> { ["queued"] = size, ["capacity"] = capacity, ["dropped"] = queue.Dropped };
        try
        {
            await using var session = await runtime.OpenAsync(cancellationToken);
            await DatabaseSettings.LoadAsync(session, cancellationToken);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            return new(context.Registration.FailureStatus, "Stickle cannot read its tables.", error, data);
        }

        return size >= capacity * Crowded ? HealthCheckResult.Degraded("Stickle's queue is nearly full.", data: data)
            : queue.LastDroppedAt > runtime.Now - LossRememberedFor
                ? HealthCheckResult.Degraded("Stickle has lost facts in the last five minutes.", data: data)
                : HealthCheckResult.Healthy(data: data);
    }
}

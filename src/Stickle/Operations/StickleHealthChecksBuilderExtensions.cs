using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Stickle.Operations;

namespace Stickle;

/// <summary>Adds Stickle to an app's health checks.</summary>
public static class StickleHealthChecksBuilderExtensions
{
    /// <summary>
    /// Adds a check that fails when Stickle cannot read its tables, and is degraded while its queue is nearly full or for five
    /// minutes after it has lost a fact.
    /// </summary>
    /// <param name="builder">The app's health checks.</param>
    /// <param name="name">The check's name in reports.</param>
    /// <param name="failureStatus">What a failure is reported as; <see cref="HealthStatus.Unhealthy"/> by default.</param>
    /// <param name="tags">For choosing among checks.</param>
    public static IHealthChecksBuilder AddStickle(
        this IHealthChecksBuilder builder,
        string name = "stickle",
        HealthStatus? failureStatus = null,
        IEnumerable<string>? tags = null) =>
        builder.AddCheck<StickleHealthCheck>(name, failureStatus, tags ?? [], TimeSpan.FromSeconds(10));
}

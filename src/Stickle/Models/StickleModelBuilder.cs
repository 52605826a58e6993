using Microsoft.Extensions.DependencyInjection;

namespace Stickle;

/// <summary>Configures one model in code.</summary>
/// <typeparam name="TEntity">Its entity class.</typeparam>
public sealed partial class StickleModelBuilder<TEntity>
    where TEntity : class, IStickleEntity
{
    internal StickleModelBuilder(IServiceCollection services) => Services = services;

    private IServiceCollection Services { get; }
}

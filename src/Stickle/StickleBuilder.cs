using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;

namespace Stickle;

/// <summary>Further set-up of Stickle, beyond its options.</summary>
public sealed class StickleBuilder
{
    internal StickleBuilder(IServiceCollection services, AppTypes types) => (Services, Types) = (services, types);

    internal IServiceCollection Services { get; }

    internal AppTypes Types { get; }

    /// <summary>
    /// Also looks for segments here. The assemblies of the app, its context and its entities need no such call.
    /// </summary>
    public StickleBuilder AddAssembly(Assembly assembly)
    {
        ArgumentNullException.ThrowIfNull(assembly);
        Types.Assemblies.Add(assembly);
        return this;
    }

    /// <summary>Configures the model of <typeparamref name="TEntity"/>.</summary>
    public StickleBuilder Model<TEntity>(Action<StickleModelBuilder<TEntity>> configure)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(configure);
        configure(new(Services));
        return this;
    }
}

using System.Reflection;
using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;
using Stickle.Refine;
using Stickle.Requests;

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

    /// <summary>Says who made a request, in place of the <c>NameIdentifier</c> claim.</summary>
    /// <param name="resolve">
    /// Returns an entity, a <see cref="StickleSubject"/>, or null for nobody. It runs for every request, so it should not query.
    /// At a sign-in, its principal is the new one and not yet the request's.
    /// </param>
    public StickleBuilder ResolveUser(Func<HttpContext, ClaimsPrincipal, IStickleEntity?> resolve)
    {
        ArgumentNullException.ThrowIfNull(resolve);
        Services.AddSingleton(new UserResolver(resolve));
        return this;
    }

    /// <summary>Registers the filters that end users compose, and sets what they share.</summary>
    public StickleBuilder Refine(Action<RefineBuilder> configure)
    {
        ArgumentNullException.ThrowIfNull(configure);
        configure(new(Services));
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

using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Stickle.Hosting;

/// <summary>
/// Finds the context behind a query, for which EF has no public way. Each context has a query provider of its own,
/// so the pair is noted when EF creates it.
/// </summary>
internal static class QueryOwners
{
    private static readonly ConditionalWeakTable<IQueryProvider, DbContext> Contexts = [];

    public static (DbContext Context, StickleRuntime Runtime) Of(IQueryable query) =>
        Contexts.TryGetValue(query.Provider, out var context) && StickleOptionsExtension.RuntimeOf(context) is { } runtime
            ? (context, runtime)
            : throw new InvalidOperationException(
                $"Stickle's filters need an EF query of {query.ElementType.Name}, "
                    + $"from the DbContext that was given to AddStickle "
                    + "and resolved through dependency injection.");

    public static void Register(IServiceCollection services)
    {
        // The database provider adds EF's defaults, and may do so after this runs.
        var original = Find(services) ?? Find(Defaults())!;
        var create = original.ImplementationFactory;
        if (create is null)
        {
            var factory = ActivatorUtilities.CreateFactory(original.ImplementationType!, []);
            create = provider => factory(provider, null);
        }

        services.Replace(ServiceDescriptor.Scoped(provider =>
        {
            var queries = (IAsyncQueryProvider)create(provider);
            Contexts.AddOrUpdate(queries, provider.GetRequiredService<ICurrentDbContext>().Context);
            return queries;
        }));
    }

    private static ServiceDescriptor? Find(IServiceCollection services) =>
        services.LastOrDefault(service => service.ServiceType == typeof(IAsyncQueryProvider));

    private static ServiceCollection Defaults()
    {
        var defaults = new ServiceCollection();
        new EntityFrameworkServicesBuilder(defaults).TryAddCoreServices();
        return defaults;
    }
}

using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;

namespace Stickle;

/// <summary>Queries that start from an entity class.</summary>
public static class StickleScopeExtensions
{
    extension<TEntity>(TEntity)
        where TEntity : class, IStickleEntity
    {
        /// <summary>
        /// Every entity of this class, from the context of the current request, job or <see cref="StickleScope"/>.
        /// </summary>
        [SuppressMessage("Design", "CA1000", Justification = "The type argument is the class that it is called on.")]
        public static IQueryable<TEntity> Query()
        {
            var services = StickleScope.Current?.ServiceProvider ?? throw new InvalidOperationException(
                $"{typeof(TEntity).Name}.Query() needs a current request or job. Elsewhere, put " +
                "'using var scope = services.CreateStickleScope();' before it, or query your DbContext.");
            return services.GetRequiredService<StickleRuntime>().ContextOf(services).Set<TEntity>();
        }
    }

    /// <summary>Starts a scope in which <c>User.Query()</c> works, for code outside a request or a job.</summary>
    public static StickleScope CreateStickleScope(this IServiceProvider services) => new(services.CreateAsyncScope());
}

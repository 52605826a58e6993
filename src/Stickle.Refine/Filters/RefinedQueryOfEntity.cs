using Microsoft.EntityFrameworkCore;
using Stickle.Refine.Filters;

namespace Stickle.Refine;

/// <inheritdoc/>
/// <typeparam name="TEntity">What is filtered.</typeparam>
public sealed class RefinedQuery<TEntity> : RefinedQuery
{
    internal RefinedQuery(Refinement refinement)
        : base(refinement)
    {
    }

    /// <inheritdoc cref="RefinedQuery.Query"/>
    public new IQueryable<TEntity> Query => (IQueryable<TEntity>)base.Query;

    /// <summary>Narrows another query by the blueprint, in place of the filter's initial query.</summary>
    /// <exception cref="RefineException">It is not valid.</exception>
    public IQueryable<TEntity> ApplyTo(IQueryable<TEntity> initialQuery)
    {
        ArgumentNullException.ThrowIfNull(initialQuery);
        return Valid.Match!.ApplyTo(initialQuery);
    }

    internal override Task<long> CountAsync(CancellationToken cancellationToken) => Query.LongCountAsync(cancellationToken);
}

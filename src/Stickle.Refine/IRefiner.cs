namespace Stickle.Refine;

/// <summary>
/// Turns what users have composed into queries. It is a scoped service. Bad input never throws here: the result has the errors.
/// </summary>
public interface IRefiner
{
    /// <summary>Validates a blueprint and applies it to a filter.</summary>
    /// <exception cref="InvalidOperationException">No filter of <typeparamref name="TEntity"/> has this name.</exception>
    Task<RefinedQuery<TEntity>> ApplyAsync<TEntity>(
        string filter, Blueprint blueprint, CancellationToken cancellationToken = default)
        where TEntity : class;

    /// <summary>
    /// Opens an id of this filter, from any stabilizer, and validates it again. Null or empty gives the blank filter.
    /// </summary>
    /// <exception cref="InvalidOperationException">No filter of <typeparamref name="TEntity"/> has this name.</exception>
    Task<RefinedQuery<TEntity>> FromStableIdAsync<TEntity>(
        string filter, string? stableId, CancellationToken cancellationToken = default)
        where TEntity : class;

    /// <summary>
    /// Opens an id of whichever registered filter it names. A valid result is a <see cref="RefinedQuery{TEntity}"/>.
    /// </summary>
    Task<RefinedQuery> OpenAsync(string stableId, CancellationToken cancellationToken = default);
}

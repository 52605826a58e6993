namespace Stickle.Refine;

/// <summary>A blueprint that a user has saved under a name.</summary>
public sealed record StoredFilter
{
    internal StoredFilter(string id, string name, Blueprint blueprint, DateTimeOffset savedAt) =>
        (Id, Name, Blueprint, SavedAt) = (id, name, blueprint, savedAt);

    /// <summary>It stays the same when the blueprint is replaced.</summary>
    public string Id { get; }

    /// <summary>Unique for one filter in one scope.</summary>
    public string Name { get; }

    /// <summary>It was valid when it was saved, and is validated again when it is applied.</summary>
    public Blueprint Blueprint { get; }

    /// <summary>When it was last saved.</summary>
    public DateTimeOffset SavedAt { get; }
}

/// <summary>
/// The stored filters in the viewer's scope; those of other scopes do not exist for it. It is a scoped service. Each method
/// throws <see cref="RefineException"/> if the viewer may not use the filter.
/// </summary>
public interface IStoredFilters
{
    /// <summary>A filter's stored blueprints, by name.</summary>
    Task<IReadOnlyList<StoredFilter>> ListAsync(string filter, CancellationToken cancellationToken = default);

    /// <summary>The one with this id, or null.</summary>
    Task<StoredFilter?> FindAsync(string filter, string id, CancellationToken cancellationToken = default);

    /// <summary>Stores a valid blueprint under a name of up to 200 characters.</summary>
    /// <exception cref="RefineException">
    /// It is not valid, or the name is taken and not to be replaced, or the scope is full.
    /// </exception>
    Task<StoredFilter> SaveAsync(
        RefinedQuery refined, string name, bool replace = false, CancellationToken cancellationToken = default);

    /// <summary>Deletes one, and tells whether it was there.</summary>
    Task<bool> DeleteAsync(string filter, string id, CancellationToken cancellationToken = default);
}

namespace Stickle;

/// <summary>Segments that are stored as filter JSON, so that they can change without a deploy.</summary>
public interface ISavedSegments
{
    /// <summary>
    /// Stores a segment, or replaces its definition and keeps its history. Its members change at the next export, which is due
    /// at once.
    /// </summary>
    /// <param name="name">What filters and commands call it. It cannot be the name of a segment class.</param>
    /// <param name="filter">Its definition. Relative times are resolved at each export.</param>
    /// <param name="description">What it is for.</param>
    /// <param name="exportInterval">
    /// Minutes between exports; by default, <see cref="StickleSegmentOptions.ExportInterval"/>.
    /// </param>
    /// <param name="cancellationToken">Cancels the call.</param>
    Task SaveAsync<TEntity>(
        string name,
        Filter filter,
        string? description = null,
        int? exportInterval = null,
        CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;
}

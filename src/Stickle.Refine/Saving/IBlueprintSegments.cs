namespace Stickle.Refine;

/// <summary>Saves what a user has composed as a segment, and opens it again for editing. It is a scoped service.</summary>
public interface IBlueprintSegments
{
    /// <summary>
    /// Stores a segment of the filter's entity, or replaces its definition and keeps its history. Its members are the rows of the
    /// filter's initial query that meet the blueprint, and change at the next export, which is due at once.
    /// </summary>
    /// <param name="name">What filters and commands call the segment.</param>
    /// <param name="filter">The name of a registered filter, or of a model for its ready-made one.</param>
    /// <param name="blueprint">Its criteria. Relative times stay relative.</param>
    /// <param name="options">The segment's other settings.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    /// <exception cref="RefineException">The blueprint or the name is not valid, or the rows depend on the viewer.</exception>
    Task SaveAsync(
        string name,
        string filter,
        Blueprint blueprint,
        SavedSegmentOptions? options = null,
        CancellationToken cancellationToken = default);

    /// <summary>
    /// The filter and the blueprint that a segment was saved from, validated again. One that is no longer valid comes with its
    /// errors, to be mended. Null if there is no such segment, or it was not saved from a blueprint.
    /// </summary>
    /// <param name="model">The name of the segment's model, such as <c>user</c>.</param>
    /// <param name="name">The segment's name.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    Task<RefinedQuery?> OpenAsync(string model, string name, CancellationToken cancellationToken = default);
}

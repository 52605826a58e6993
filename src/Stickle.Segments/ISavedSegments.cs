namespace Stickle;

/// <summary>Segments that are stored in the database, so that they can change without a deploy.</summary>
public interface ISavedSegments
{
    /// <summary>
    /// Stores a segment, or replaces its definition and keeps its history. Its members change at the next export, which
    /// is due at once.
    /// </summary>
    /// <param name="name">What filters and commands call it. It cannot be the name of a segment class.</param>
    /// <param name="filter">Its definition. Relative times are resolved each time it is evaluated.</param>
    /// <param name="options">Its other settings.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    Task SaveAsync<TEntity>(
        string name, Filter filter, SavedSegmentOptions? options = null, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;

    /// <summary>Removes a saved, static or archived segment, with its members, history and undelivered transitions.</summary>
    /// <exception cref="StickleInputException">Another segment reads it, or it is a class of this app.</exception>
    Task DeleteAsync<TEntity>(string name, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;
}

/// <summary>What <see cref="StickleSegmentMetadataAttribute"/> is to a segment class.</summary>
public sealed record SavedSegmentOptions
{
    /// <inheritdoc cref="StickleSegmentMetadataAttribute.Description"/>
    public string? Description { get; init; }

    /// <summary>Minutes between exports; by default, <see cref="StickleSegmentOptions.ExportInterval"/>.</summary>
    public int? ExportInterval { get; init; }

    /// <inheritdoc cref="StickleSegmentMetadataAttribute.Live"/>
    public bool Live { get; init; } = true;

    /// <inheritdoc cref="StickleSegmentMetadataAttribute.AlwaysNotify"/>
    public bool AlwaysNotify { get; init; }
}

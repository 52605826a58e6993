using System.Collections;

namespace Stickle;

/// <summary>
/// Segments whose members are a list. Each call creates the segment if there is none, and has changed its members when it
/// returns. <see cref="ISavedSegments.DeleteAsync"/> removes one.
/// </summary>
public interface IStaticSegments
{
    /// <summary>Makes the entities with these keys the members. A key may be given as its text.</summary>
    /// <exception cref="StickleInputException">The keys would replace the members, and not one of them is known.</exception>
    Task<StaticSegmentChange> FromKeysAsync<TEntity>(
        string name, IEnumerable keys, StaticSegmentOptions? options = null, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;

    /// <summary>The same for a CSV file with a column of keys, or a file with one key a line.</summary>
    /// <exception cref="StickleInputException">The file cannot be read. Nothing has changed.</exception>
    Task<StaticSegmentChange> FromCsvAsync<TEntity>(
        string name, Stream csv, StaticSegmentOptions? options = null, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;

    /// <summary>Makes those who match now the members. They stay, whatever they do later.</summary>
    Task<StaticSegmentChange> FromFilterAsync<TEntity>(
        string name, Filter filter, StaticSegmentOptions? options = null, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;
}

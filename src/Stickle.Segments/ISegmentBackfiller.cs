namespace Stickle;

/// <summary>
/// Rebuilds the history and the statistics of segments from the stored facts, as if each had been exported at the end of every
/// day. What was recorded since the first of those days is replaced. Listeners hear nothing of it, and only
/// of the changes that the next export would have brought them anyway.
/// </summary>
public interface ISegmentBackfiller
{
    /// <summary>Backfills a segment class, from a day in the database's zone until now.</summary>
    /// <exception cref="StickleInputException">It reads something that has no history, such as a column.</exception>
    Task<SegmentBackfill> BackfillAsync<TSegment>(DateOnly first, CancellationToken cancellationToken = default)
        where TSegment : ISegment;

    /// <summary>Backfills the segment of <typeparamref name="TEntity"/> with this class name or saved name.</summary>
    /// <exception cref="StickleInputException">It reads something that has no history, such as a column.</exception>
    Task<SegmentBackfill> BackfillByNameAsync<TEntity>(string name, DateOnly first, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;

    /// <summary>Backfills every segment that can be. Each of the others has a <see cref="SegmentBackfill.Refusal"/>.</summary>
    Task<IReadOnlyList<SegmentBackfill>> BackfillAllAsync(DateOnly first, CancellationToken cancellationToken = default);
}

/// <summary>What a backfill recorded.</summary>
public sealed record SegmentBackfill
{
    internal SegmentBackfill(string model, string name) => (Model, Name) = (model, name);

    /// <summary>The model of its members, such as <c>user</c>.</summary>
    public string Model { get; }

    /// <summary>Its class name or saved name.</summary>
    public string Name { get; }

    /// <summary>How many days it rebuilt, with today.</summary>
    public int Days { get; internal init; }

    /// <summary>How many entries those days have.</summary>
    public long Entries { get; internal init; }

    /// <summary>How many exits those days have.</summary>
    public long Exits { get; internal init; }

    /// <summary>Why the segment was left as it is. Null if it was backfilled.</summary>
    public string? Refusal { get; internal init; }
}

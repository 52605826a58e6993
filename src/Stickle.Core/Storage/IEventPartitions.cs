using Stickle.Models;
using Stickle.Time;

namespace Stickle.Storage;

/// <summary>A calendar month in UTC, which no change of the database's zone moves.</summary>
internal readonly record struct Month(DateOnly First)
{
    public Instant Start => Instant.From(First.ToDateTime(default));

    public Month Next => new(First.AddMonths(1));

    public static Month Of(Instant at) => new(new(at.Utc.Year, at.Utc.Month, 1));

    public override string ToString() => First.ToString("yyyy-MM", System.Globalization.CultureInfo.InvariantCulture);
}

/// <summary>Raw events in a partition for each month, and a default one for the months that have none.</summary>
internal interface IEventPartitions
{
    Task<List<Month>> ListAsync(StorageSession session, KeyType keyType, CancellationToken cancellationToken);

    /// <summary>How many events of each month are in the default partition.</summary>
    Task<List<(Month Month, long Events)>> StraysAsync(
        StorageSession session, KeyType keyType, CancellationToken cancellationToken);

    /// <summary>
    /// Creates a month's partition, if it is missing, and moves its events there. Readers and writers of events wait until the
    /// session's transaction ends. If <paramref name="briefly"/>, it gives up where that would take more than a moment.
    /// </summary>
    Task<PartitionOutcome> CreateAsync(
        StorageSession session, KeyType keyType, Month month, bool briefly, CancellationToken cancellationToken);

    /// <summary>Whether there was a partition to drop.</summary>
    Task<bool> DropAsync(StorageSession session, KeyType keyType, Month month, CancellationToken cancellationToken);
}

internal enum PartitionOutcome
{
    /// <summary>There are too many events to move in a moment.</summary>
    TooLarge,
    Created,
    Existed,
}

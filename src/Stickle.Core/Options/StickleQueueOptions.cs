namespace Stickle;

/// <summary>Settings of the queue between the tracker and the database.</summary>
public sealed class StickleQueueOptions
{
    /// <summary>How many facts may wait. When it is full, awaited calls wait for room and the others are dropped.</summary>
    public int Capacity { get; set; } = 100_000;

    /// <summary>The most facts that one transaction stores.</summary>
    public int BatchSize { get; set; } = 5_000;

    /// <summary>How long a fact is tried again while the database is unreachable or locked.</summary>
    public TimeSpan RetryFor { get; set; } = TimeSpan.FromMinutes(2);
}

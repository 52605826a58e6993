namespace Stickle.Storage.Writes;

/// <summary>
/// A row that a transaction leaves, which tells whether it committed if the answer is lost. Its id cannot: after a crash or a
/// failover, PostgreSQL gives the ids that it has forgotten to other transactions.
/// </summary>
/// <param name="Replaces">The mark of a transaction whose outcome is known, which this one removes.</param>
internal sealed record CommitMark(string? Replaces)
{
    public string Name { get; } = $"commit {Guid.CreateVersion7():N}";
}

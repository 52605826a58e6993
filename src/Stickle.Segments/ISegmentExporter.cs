namespace Stickle;

/// <summary>
/// Recomputes who is in a segment. An export runs inside the database, in a scope and a transaction of its own,
/// writes only the differences, and records each entry and exit.
/// </summary>
public interface ISegmentExporter
{
    /// <summary>Exports a segment class.</summary>
    Task<SegmentExport> ExportAsync<TSegment>(CancellationToken cancellationToken = default)
        where TSegment : ISegment;

    /// <summary>Exports the segment of <typeparamref name="TEntity"/> with this class name or saved name.</summary>
    Task<SegmentExport> ExportByNameAsync<TEntity>(string name, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity;

    /// <summary>Exports every segment, each after those that it reads.</summary>
    /// <exception cref="AggregateException">Some failed. The others were exported.</exception>
    Task<IReadOnlyList<SegmentExport>> ExportAllAsync(CancellationToken cancellationToken = default);
}

/// <summary>What an export found.</summary>
public sealed record SegmentExport
{
    internal SegmentExport(string model, string name, long members, long entered, long exited) =>
        (Model, Name, Members, Entered, Exited) = (model, name, members, entered, exited);

    /// <summary>The model of its members, such as <c>user</c>.</summary>
    public string Model { get; }

    /// <summary>Its class name or saved name.</summary>
    public string Name { get; }

    /// <summary>How many are in it now.</summary>
    public long Members { get; }

    /// <summary>How many entered with this export.</summary>
    public long Entered { get; }

    /// <summary>How many left with this export.</summary>
    public long Exited { get; }
}

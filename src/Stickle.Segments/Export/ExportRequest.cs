using Stickle.Segments.Definitions;

namespace Stickle.Segments.Export;

/// <summary>
/// Which segments to export. Those that they read come first, and those that read them follow if anything changed.
/// </summary>
/// <param name="Wanted">It is asked again under each segment's lock, so of several instances only one exports it.</param>
internal sealed record ExportRequest(Func<StoredSegment, bool> Wanted)
{
    /// <summary>Every segment, which also settles every waiting touch.</summary>
    public static ExportRequest All { get; } = new(_ => true) { IsAll = true };

    /// <summary>No one is waiting for it, so it leaves alone what another instance is exporting or has just exported.</summary>
    public bool IsScheduled { get; init; }

    /// <summary>Listeners hear of every transition, also those of a first export, a changed definition or an import.</summary>
    public bool NotifyAll { get; init; }

    /// <summary>A first export or a changed definition is quiet even for a segment that always notifies.</summary>
    public bool IsBackfill { get; init; }

    /// <summary>The run sees the facts of the touches with this claim or an earlier one.</summary>
    public long? Claim { get; init; }

    public bool IsAll { get; private init; }
}

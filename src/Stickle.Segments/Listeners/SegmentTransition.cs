using MediatR;

namespace Stickle;

/// <summary>
/// A subject entered or left a segment. A handler hears of it at least once, and of one subject's transitions in order.
/// </summary>
public abstract record SegmentTransition : INotification
{
    /// <summary>The same each time this transition is delivered, so that a handler can tell a repeat.</summary>
    public required Guid Id { get; init; }

    /// <summary>The subject's model, such as <c>user</c>.</summary>
    public required string Model { get; init; }

    /// <summary>The segment's class name or saved name.</summary>
    public required string Segment { get; init; }

    /// <summary>The subject's key, in the type of its key property. Its row may have been deleted since.</summary>
    public required object Key { get; init; }

    /// <summary>When Stickle found the change.</summary>
    public required DateTimeOffset At { get; init; }
}

/// <summary>A subject entered a segment, whichever it is.</summary>
public sealed record EnteredSegment : SegmentTransition;

/// <summary>A subject left a segment, whichever it is.</summary>
public sealed record ExitedSegment : SegmentTransition;

/// <summary>A subject entered <typeparamref name="TSegment"/>.</summary>
public sealed record EnteredSegment<TSegment> : SegmentTransition
    where TSegment : ISegment;

/// <summary>A subject left <typeparamref name="TSegment"/>.</summary>
public sealed record ExitedSegment<TSegment> : SegmentTransition
    where TSegment : ISegment;

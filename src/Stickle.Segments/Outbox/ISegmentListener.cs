using Stickle.Segments.Definitions;

namespace Stickle.Segments.Outbox;

/// <summary>A handler class or a webhook. The outbox tracks what each has accepted.</summary>
internal interface ISegmentListener
{
    /// <summary>It is stored, so it must be the same after a restart.</summary>
    string Name { get; }

    bool Wants(SegmentRow segment, bool entered);

    /// <summary>Throws if the transition should be offered again.</summary>
    Task DeliverAsync(Delivery delivery, CancellationToken cancellationToken);
}

internal interface ISegmentListenerSource
{
    IReadOnlyList<ISegmentListener> Listeners { get; }
}

namespace Stickle;

/// <summary>
/// Transitions that a listener or a webhook kept failing on. To keep the order, that listener hears nothing more of the
/// subject until its parked delivery is retried or discarded.
/// </summary>
public interface IParkedDeliveries
{
    /// <summary>The oldest parked deliveries.</summary>
    Task<IReadOnlyList<ParkedDelivery>> ListAsync(int limit = 1000, CancellationToken cancellationToken = default);

    /// <summary>Gives one delivery, or with none given every one, a new round of attempts. Returns how many.</summary>
    Task<int> RetryAsync(ParkedDelivery? delivery = null, CancellationToken cancellationToken = default);

    /// <summary>Gives a delivery up for good. Returns whether it was still parked.</summary>
    Task<bool> DiscardAsync(ParkedDelivery delivery, CancellationToken cancellationToken = default);
}

/// <summary>A transition that one listener has not accepted.</summary>
public sealed class ParkedDelivery
{
    internal ParkedDelivery(Segments.Outbox.Delivery delivery) => Delivery = delivery;

    /// <summary>The handler's class, or <c>webhook:</c> and the webhook's name.</summary>
    public string Listener => Delivery.Listener;

    /// <summary>An <see cref="EnteredSegment"/> or an <see cref="ExitedSegment"/>.</summary>
    public SegmentTransition Transition => Delivery.As(Delivery.Entered ? typeof(EnteredSegment) : typeof(ExitedSegment));

    /// <summary>How often it was tried.</summary>
    public int Attempts => Delivery.Attempts;

    /// <summary>Why the last attempt failed.</summary>
    public string Error => Delivery.Error ?? "";

    internal Segments.Outbox.Delivery Delivery { get; }
}

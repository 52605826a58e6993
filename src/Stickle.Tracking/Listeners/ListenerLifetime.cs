using Stickle.Hosting;
using Stickle.Queueing;

namespace Stickle.Listeners;

/// <summary>
/// Finds the handlers at the start. At the end, after the queue's last facts, it gives them what is left of the host's time.
/// </summary>
internal sealed class ListenerLifetime(FactListeners listeners, FactQueue queue) : LifecycleService
{
    public override Task StartingAsync(CancellationToken cancellationToken)
    {
        listeners.Start();
        return Task.CompletedTask;
    }

    // The listeners and the queue each report what they are left with.
    public override async Task StoppedAsync(CancellationToken cancellationToken) =>
        await DrainAsync(listeners, queue, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Waits for the handlers, for what they have tracked, and for the handlers of that.</summary>
    public static async Task DrainAsync(FactListeners listeners, FactQueue queue, CancellationToken cancellationToken)
    {
        await listeners.IdleAsync(cancellationToken);
        await queue.FlushAsync(cancellationToken);
        await listeners.IdleAsync(cancellationToken);
    }
}

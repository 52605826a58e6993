using Microsoft.Extensions.Logging;
using Stickle.Hosting;

namespace Stickle.Queueing;

/// <summary>
/// Drains the queue once the web server and every other hosted service have stopped, and can add no more to it.
/// </summary>
internal sealed partial class QueueShutdown(FactQueue queue, ILogger<QueueShutdown> logger) : LifecycleService
{
    // A slow request can use up the host's whole allowance, which must not cost what is queued.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    public override async Task StoppedAsync(CancellationToken cancellationToken)
    {
        using var patience = new CancellationTokenSource();
        await using var registration = cancellationToken.Register(() => patience.CancelAfter(Grace));
        try
        {
            await queue.FlushAsync(patience.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or InvalidOperationException)
        {
            LogUndrained(error);
        }
    }

    [LoggerMessage(LogLevel.Error, "Stickle's queue could not be drained at shutdown.")]
    private partial void LogUndrained(Exception error);
}

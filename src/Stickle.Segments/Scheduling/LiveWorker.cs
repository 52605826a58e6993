using Microsoft.Extensions.Logging;
using Stickle.Hosting;
using Stickle.Segments.Live;
using Stickle.Segments.Outbox;

namespace Stickle.Segments.Scheduling;

/// <summary>
/// Runs live passes and deliveries. They come several times a second, which is no work for a job scheduler, so they are
/// loops of the process's own. Each listener has its own task, so a slow one holds up neither the passes nor the others.
/// </summary>
internal sealed partial class LiveWorker(
    StickleRuntime runtime, LivePass pass, OutboxRouter router, Courier courier, ILogger<LiveWorker> logger)
    : LifecycleService, IDisposable
{
    private static readonly TimeSpan PauseAfterError = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly SemaphoreSlim _changed = new(0);
    private readonly Dictionary<string, Task> _delivering = [];
    private Task _running = Task.CompletedTask;

    private TimeSpan Interval => runtime.Options.Segments.PollInterval;

    public override Task StartedAsync(CancellationToken cancellationToken)
    {
        if (runtime.Options.RunWorkers)
        {
            var stop = _stop.Token;
            _running = Task.WhenAll(
                Task.Run(() => LoopAsync("live pass", PassAsync, stop), CancellationToken.None),
                Task.Run(() => LoopAsync("delivery", RouteAsync, stop), CancellationToken.None));
        }

        return Task.CompletedTask;
    }

    public override async Task StoppingAsync(CancellationToken cancellationToken)
    {
        if (!_running.IsCompleted)
        {
            await _stop.CancelAsync();
            await _running;
            await Task.WhenAll(_delivering.Values);
        }
    }

    // Only cancelled: the loops may outlive a host that is disposed without being stopped, and still use both.
    public void Dispose() => _stop.Cancel();

    private async Task PassAsync(CancellationToken stop)
    {
        var next = Task.Delay(Interval, stop);
        var result = await pass.RunAsync(stop);
        if (result.Transitions > 0 && _changed.CurrentCount == 0)
        {
            _changed.Release();
        }

        await (result.Touches >= TouchReader.PageSize ? Task.Delay(Interval / 10, stop) : next);
    }

    private async Task RouteAsync(CancellationToken stop)
    {
        foreach (var listener in await router.RouteAsync(stop))
        {
            if (_delivering.GetValueOrDefault(listener.Name)?.IsCompleted != false)
            {
                _delivering[listener.Name] = Task.Run(
                    () => TryAsync("delivery", token => courier.DeliverAsync(listener, token), stop), CancellationToken.None);
            }
        }

        await _changed.WaitAsync(Interval, stop);
    }

    private async Task LoopAsync(string name, Func<CancellationToken, Task> step, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await TryAsync(name, step, stop);
        }
    }

    private async Task TryAsync(string name, Func<CancellationToken, Task> step, CancellationToken stop)
    {
        try
        {
            await step(stop);
        }
        catch (Exception error)
        {
            if (!stop.IsCancellationRequested)
            {
                LogFailed(error, name);
            }

            await Task.Delay(PauseAfterError, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Error, "Stickle's {Work} failed, and will be tried again.")]
    private partial void LogFailed(Exception error, string work);
}

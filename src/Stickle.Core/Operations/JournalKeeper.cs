using Stickle.Hosting;

namespace Stickle.Operations;

/// <summary>Saves the journal in every process, whether or not it runs the workers, and once more as it stops.</summary>
internal sealed class JournalKeeper(Journal journal) : LifecycleService, IDisposable
{
    private readonly PeriodicTimer _timer = new(TimeSpan.FromSeconds(30));

    public override Task StartedAsync(CancellationToken cancellationToken)
    {
        _ = KeepAsync();
        return Task.CompletedTask;
    }

    public override async Task StoppedAsync(CancellationToken cancellationToken)
    {
        _timer.Dispose();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(TimeSpan.FromSeconds(1));
        await journal.SaveAsync(limit.Token);
    }

    public void Dispose() => _timer.Dispose();

    private async Task KeepAsync()
    {
        while (await _timer.WaitForNextTickAsync(CancellationToken.None))
        {
            await journal.SaveAsync(CancellationToken.None);
        }
    }
}

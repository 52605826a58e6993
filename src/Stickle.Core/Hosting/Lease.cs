using Stickle.Time;

namespace Stickle.Hosting;

/// <summary>
/// The right of one process to do some work, for as long as it keeps renewing it. Unlike a lock it needs no open
/// transaction while the app's own code runs. It follows the real clock, which is the one that tells that a process has died.
/// </summary>
internal sealed class Lease(StickleRuntime runtime, string name)
{
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(10);

    private readonly long _holder = Random.Shared.NextInt64();

    /// <summary>
    /// Runs the work unless another process holds the lease. The work's token is cancelled if the lease is lost.
    /// </summary>
    public async Task HoldAsync(Func<CancellationToken, Task> work, CancellationToken cancellationToken)
    {
        if (!await TakeAsync(cancellationToken))
        {
            return;
        }

        using var held = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var renewing = RenewAsync(held);
        try
        {
            await work(held.Token);
        }
        finally
        {
            await held.CancelAsync();
            await renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await using var session = await runtime.OpenAsync(CancellationToken.None);
            await session.ExecuteAsync(
                $"DELETE FROM {session.Tables.Leases} WHERE name = {name} AND holder = {_holder}", CancellationToken.None);
        }
    }

    private async Task RenewAsync(CancellationTokenSource held)
    {
        try
        {
            do
            {
                await Task.Delay(Length / 4, held.Token);
            }
            while (await TakeAsync(held.Token));
        }
        finally
        {
            await held.CancelAsync();
        }
    }

    private async Task<bool> TakeAsync(CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var now = Instant.From(TimeProvider.System.GetUtcNow());
        var taken = await session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.Leases} AS stored (name, holder, expires_at) VALUES ({name}, {_holder}, {now + Length})
            ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, expires_at = excluded.expires_at
            WHERE stored.holder = excluded.holder OR stored.expires_at < {now}
            """,
            cancellationToken);
        return taken == 1;
    }
}

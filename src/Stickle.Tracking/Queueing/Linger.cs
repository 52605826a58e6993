using System.Threading.Channels;

namespace Stickle.Queueing;

/// <summary>
/// Lets requests gather before they are written. Nobody waits for them, and an app under load would otherwise keep the
/// database busy with one small transaction after another.
/// </summary>
internal sealed class Linger
{
    private static readonly TimeSpan Longest = TimeSpan.FromMilliseconds(500);

    private readonly Channel<bool> _cut = Channel.CreateBounded<bool>(1);

    /// <summary>Ends the current wait, or else the next.</summary>
    public void Cut() => _cut.Writer.TryWrite(true);

    public async Task WaitAsync(CancellationToken stop)
    {
        if (!_cut.Reader.TryRead(out _))
        {
            await using var timer = new Timer(_ => Cut(), null, Longest, Timeout.InfiniteTimeSpan);
            await _cut.Reader.ReadAsync(stop);
        }
    }
}

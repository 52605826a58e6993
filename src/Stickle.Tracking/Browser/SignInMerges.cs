using Stickle.Anonymous;
using Stickle.Models;
using Stickle.Queueing;
using Stickle.Requests;

namespace Stickle.Browser;

/// <summary>Merges visitors off the request's path, one at a time. A flush waits for them, as it does for facts.</summary>
internal sealed class SignInMerges(AnonymousMerger merger, FactQueue queue, Refusals refusals) : IDisposable
{
    private const int MaxWaiting = 10_000;
    private const string What = "a visitor's history at sign-in";

    private readonly CancellationTokenSource _stop = new();
    private readonly Lock _lock = new();
    private Task _last = Task.CompletedTask;
    private int _waiting;

    public void Start(StickleModel model, string anonymousId, object subject)
    {
        if (Interlocked.Increment(ref _waiting) > MaxWaiting)
        {
            Interlocked.Decrement(ref _waiting);
            refusals.Log(What, new InvalidOperationException($"{MaxWaiting} merges are already waiting for the database."));
            return;
        }

        var flush = queue.Join();
        lock (_lock)
        {
            // The request's scope, transaction and trace must not follow the merge.
            using var apart = ExecutionContext.SuppressFlow();
            _last = _last.ContinueWith(_ => MergeAsync(model, anonymousId, subject, flush), TaskScheduler.Default).Unwrap();
        }
    }

    public void Dispose()
    {
        if (!_stop.IsCancellationRequested)
        {
            _stop.Cancel();
            _stop.Dispose();
        }
    }

    private async Task MergeAsync(StickleModel model, string anonymousId, object subject, FlushGroup flush)
    {
        Exception? loss = null;
        try
        {
            await merger.MergeAsync(model, anonymousId, subject, _stop.Token);
        }
        catch (Exception error)
        {
            refusals.Log(What, loss = error);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
            flush.Finish(loss);
        }
    }
}

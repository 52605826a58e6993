namespace Stickle.Queueing;

/// <summary>The facts queued between two flushes. They are counted, because they can finish out of order.</summary>
internal sealed class FlushGroup
{
    private readonly TaskCompletionSource<Exception?> _done = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // One more than the unfinished facts while the group is open.
    private int _remaining = 1;
    private volatile bool _closed;
    private Exception? _loss;

    /// <summary>Ends when every fact has, with the cause of one that was lost while a flush was waiting.</summary>
    public Task<Exception?> Done => _done.Task;

    public void Add() => Interlocked.Increment(ref _remaining);

    public void Finish(Exception? loss)
    {
        if (_closed)
        {
            _loss ??= loss;
        }

        if (Interlocked.Decrement(ref _remaining) == 0)
        {
            _done.SetResult(_loss);
        }
    }

    public void Close()
    {
        _closed = true;
        Finish(null);
    }
}

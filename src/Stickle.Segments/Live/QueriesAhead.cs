using Stickle.Segments.Definitions;

namespace Stickle.Segments.Live;

/// <summary>
/// Builds a pass's queries one after another, while the database runs the earlier ones. For a few subjects, building takes
/// about as long as running.
/// </summary>
internal sealed class QueriesAhead(SegmentQuery query, CancellationToken cancellationToken) : IDisposable
{
    private readonly CancellationTokenSource _pass = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
    private Task _last = Task.CompletedTask;

    public Task<KeyQuery> Add(SegmentDefinition segment, IReadOnlyCollection<object> subjects)
    {
        var keys = AfterAsync(_last, _pass.Token);
        _last = keys;
        return keys;

        async Task<KeyQuery> AfterAsync(Task earlier, CancellationToken token)
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            token.ThrowIfCancellationRequested();
            return await query.KeysAsync(segment, subjects, token);
        }
    }

    /// <summary>Gives up those that a failed pass did not get to.</summary>
    public void Dispose()
    {
        _pass.Cancel();
        _pass.Dispose();
    }
}

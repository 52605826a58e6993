using Stickle.Segments.Definitions;

namespace Stickle.Segments.Live;

/// <summary>
/// Builds a pass's queries one after another, while the database runs the earlier ones. For a few subjects, building takes
/// about as long as running.
/// </summary>
internal sealed class QueriesAhead(SegmentQuery query, CancellationToken cancellationToken) : IAsyncDisposable
{
    private readonly CancellationTokenSource _pass = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);

    // For saved filters, which run none of the app's code. Making a context costs as much as building one of them.
    private readonly StickleScope _shared = query.CreateScope();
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
            return await (segment is SavedSegment
                ? query.KeysAsync(segment, subjects, _shared, token)
                : query.KeysAsync(segment, subjects, token));
        }
    }

    /// <summary>Gives up those that a failed pass did not get to.</summary>
    public async ValueTask DisposeAsync()
    {
        await _pass.CancelAsync();
        await _last.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _shared.DisposeAsync();
        _pass.Dispose();
    }
}

namespace Stickle.Refine.Stabilizing;

internal sealed class HybridStabilizer(RefineContext context) : IStabilizer
{
    private const int LongestId = 2000;

    public string Name => Stabilizers.Hybrid;

    public async Task<string> ToStableIdAsync(string state, CancellationToken cancellationToken) =>
        UrlEncodedStabilizer.Encode(state) is { Length: <= LongestId } id
            ? id
            : await new DatabaseStabilizer(context).ToStableIdAsync(state, cancellationToken);

    // Its ids are those of the other two, which read them.
    public Task<string?> FromStableIdAsync(string id, CancellationToken cancellationToken) => Task.FromResult<string?>(null);
}

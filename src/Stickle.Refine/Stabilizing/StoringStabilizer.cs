using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Stickle.Refine.Stabilizing;

/// <summary>Keeps a state under its hash, so that the same state has the same id and no id can be found by counting.</summary>
internal abstract class StoringStabilizer(string name, string prefix) : IStabilizer
{
    public string Name => name;

    public async Task<string> ToStableIdAsync(string state, CancellationToken cancellationToken)
    {
        var id = prefix + Base64Url.EncodeToString(SHA256.HashData(Encoding.UTF8.GetBytes(state)).AsSpan(0, 18));
        await StoreAsync(id, state, cancellationToken);
        return id;
    }

    public Task<string?> FromStableIdAsync(string id, CancellationToken cancellationToken) =>
        id.Length == prefix.Length + 24 && id.StartsWith(prefix, StringComparison.Ordinal)
            ? LoadAsync(id, cancellationToken)
            : Task.FromResult<string?>(null);

    protected abstract Task StoreAsync(string id, string state, CancellationToken cancellationToken);

    protected abstract Task<string?> LoadAsync(string id, CancellationToken cancellationToken);
}

using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.DependencyInjection;

namespace Stickle.Refine.Stabilizing;

internal sealed class CacheStabilizer(RefineContext context) : StoringStabilizer(Stabilizers.Cache, "c.")
{
    private IDistributedCache? Cache => context.Services.GetService<IDistributedCache>();

    protected override Task StoreAsync(string id, string state, CancellationToken cancellationToken) =>
        (Cache ?? throw new InvalidOperationException(
            "The Cache stabilizer needs an IDistributedCache. Register one, such as with AddDistributedMemoryCache()."))
        .SetStringAsync($"stickle:refine:{id}", state, new() { SlidingExpiration = context.Options.CacheFor }, cancellationToken);

    protected override async Task<string?> LoadAsync(string id, CancellationToken cancellationToken) =>
        Cache is { } cache ? await cache.GetStringAsync($"stickle:refine:{id}", cancellationToken) : null;
}

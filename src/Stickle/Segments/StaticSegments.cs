using System.Collections;
using Stickle.Hosting;
using Stickle.Import;
using Stickle.Models;
using Stickle.Segments.Lists;

namespace Stickle.Segments;

/// <summary>Joins the import's reading of files to the keeping of lists, which know nothing of each other.</summary>
internal sealed class StaticSegments(StickleRuntime runtime, ListKeeper lists) : IStaticSegments
{
    public Task<StaticSegmentChange> FromKeysAsync<TEntity>(
        string name, IEnumerable keys, StaticSegmentOptions? options, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(keys);
        var texts = (keys is string one ? [one] : keys.Cast<object>()).Select(StoredModel.StoredKeyText);
        return lists.FromKeysAsync(runtime.Models.Of(typeof(TEntity)), name, texts, options ?? new(), cancellationToken);
    }

    public async Task<StaticSegmentChange> FromCsvAsync<TEntity>(
        string name, Stream csv, StaticSegmentOptions? options, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(csv);
        using var file = await ImportFile.CopyAsync(csv, cancellationToken);
        return await FromFileAsync(runtime.Models.Of(typeof(TEntity)), name, file, options ?? new(), cancellationToken);
    }

    public Task<StaticSegmentChange> FromFilterAsync<TEntity>(
        string name, Filter filter, StaticSegmentOptions? options, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(filter);
        return lists.FromFilterAsync(runtime.Models.Of(typeof(TEntity)), name, filter, options ?? new(), cancellationToken);
    }

    public Task<StaticSegmentChange> FromFileAsync(
        StickleModel model, string name, ImportFile file, StaticSegmentOptions options, CancellationToken cancellationToken)
    {
        var keys = new KeyFile(
            file, model, new() { Id = options.KeyColumn, NoHeader = options.NoHeader, Encoding = options.Encoding });
        return lists.FromKeysAsync(model, name, keys.Read(), options, cancellationToken);
    }
}

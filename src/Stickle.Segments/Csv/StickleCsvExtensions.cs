using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Csv;
using Stickle.Storage;

namespace Stickle;

/// <summary>Writes the result of an EF query as CSV.</summary>
public static class StickleCsvExtensions
{
    private const int KeysAtOnce = 500;

    /// <summary>
    /// Writes each entity's key and attributes in the query's order, as CSV for Excel. It streams, so the size of the result
    /// does not matter, and leaves the stream open.
    /// </summary>
    /// <returns>How many rows it wrote.</returns>
    public static Task<long> WriteStickleCsvAsync<TEntity>(
        this IQueryable<TEntity> query, Stream destination, CancellationToken cancellationToken = default)
        where TEntity : class, IStickleEntity
    {
        ArgumentNullException.ThrowIfNull(query);
        var runtime = QueryOwners.Of(query).Runtime;
        var (model, entity) = (runtime.Models.Of(typeof(TEntity)), Expression.Parameter(typeof(TEntity), "entity"));
        var keys = query.Select(
            Expression.Lambda<Func<TEntity, object>>(Expression.Convert(model.KeyExpression(entity), typeof(object)), entity));
        return AttributeSheet.ToStreamAsync(destination, output => WriteAsync(runtime, model, keys, output, cancellationToken));
    }

    // The attributes come over a second connection, since the first is busy with the keys.
    private static async Task<long> WriteAsync(
        StickleRuntime runtime,
        StickleModel model,
        IQueryable<object> keys,
        TextWriter output,
        CancellationToken cancellationToken)
    {
        await using var session = await OpenAsync(runtime, cancellationToken);
        await using var sheet = await AttributeSheet.StartAsync(session, model, output, ["key"], cancellationToken);
        await foreach (var chunk in keys.AsAsyncEnumerable().Chunk(KeysAtOnce).WithCancellation(cancellationToken))
        {
            List<object> subjects = [.. chunk.Select(model.SubjectOf).OfType<object>()];
            var values = await session.QueryAsync(
                $"SELECT subject, metric, text FROM {new SubjectRows(session, model, subjects).Attributes}",
                row => (Subject: model.ReadKey(row, 0), Metric: row.GetInt64(1), Text: row.TextOrNull(2)),
                cancellationToken);
            var bySubject = values.ToLookup(value => (object?)value.Subject);
            foreach (var key in chunk)
            {
                await sheet.NextAsync([StoredModel.StoredKeyText(key)], cancellationToken);
                bySubject[model.SubjectOf(key)].ToList().ForEach(value => sheet.Set(value.Metric, value.Text));
            }
        }

        await sheet.EndAsync(cancellationToken);
        return sheet.Rows;
    }

    private static async Task<StorageSession> OpenAsync(StickleRuntime runtime, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        return await runtime.OpenAsync(cancellationToken);
    }
}

using Microsoft.EntityFrameworkCore;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Storage;
using Stickle.Translation;

namespace Stickle.Attributes;

/// <summary>It is transient and looks at the provider that it came from, as the tracker does.</summary>
internal sealed class StickleAttributes(IServiceProvider services, StickleRuntime runtime, AttributeRefresher refresher)
    : IStickleAttributes
{
    public async Task<StickleValue?> GetAsync(
        IStickleEntity subject, string name, StickleTime? asOf, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(subject);
        var (model, context) = (runtime.Models.Of(subject), InTransaction());
        var tables = runtime.Storage.TablesBySubject(model);
        Sql own = $"subject = {model.KeyOf(subject)} AND metric = {FactRules.AttributeMetric(model, name).Id}";
        var settings = await runtime.Schema.ReadyAsync(context, cancellationToken);
        var query = asOf is not { } time ? (Sql)$"SELECT text FROM {tables.Attributes} WHERE {own}" : (Sql)$"""
            SELECT text FROM {tables.AttributeHistory} WHERE {own}
            AND at < {HistoryHorizon.CheckedEnd(name, time.End(runtime.Now, settings.Calendar), settings)}
            ORDER BY {AttributeSql.LatestFirst} LIMIT 1
            """;
        await using var session = context is null
            ? await runtime.OpenAsync(cancellationToken)
            : await StorageSession.OpenAsync(runtime.Storage, context, owner: null, cancellationToken);
        return StickleValue.Of((await session.QueryAsync(query, row => row.TextOrNull(0), cancellationToken)).FirstOrDefault());
    }

    public async Task RefreshAsync(CancellationToken cancellationToken)
    {
        // It would wait for that transaction's locks, which would wait for it.
        if (InTransaction() is not null)
        {
            throw new InvalidOperationException(
                "A refresh of attributes commits by itself and cannot be part of a transaction. " +
                "Call it before the transaction begins or after it ends.");
        }

        using var outside = StickleRuntime.OutsideAmbientTransaction();
        if (await refresher.RefreshAllAsync(runtime.Clock, cancellationToken) is [var first, ..] failures)
        {
            throw new InvalidOperationException(string.Join(" ", failures.Select(failure => failure.Message)), first.Error);
        }
    }

    private DbContext? InTransaction()
    {
        try
        {
            var scope = ReferenceEquals(services, runtime.Services) ? StickleScope.Current?.ServiceProvider : services;
            return scope is not null && runtime.ContextOf(scope) is var context && StorageSession.IsInTransaction(context)
                ? context
                : null;
        }
        catch (ObjectDisposedException)
        {
            // Work that outlives its request has no transaction to join.
            return null;
        }
    }
}

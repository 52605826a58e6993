using Stickle.Hosting;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Outbox;

internal sealed class ParkedDeliveries(StickleRuntime runtime) : IParkedDeliveries
{
    public async Task<IReadOnlyList<ParkedDelivery>> ListAsync(int limit, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(limit);
        await using var session = await runtime.OpenAsync(cancellationToken);
        var parked = new List<Delivery>();
        foreach (var model in runtime.Models.All)
        {
            parked.AddRange(await Delivery.ReadAsync(session, model, $"outbox.next_at IS NULL", limit, cancellationToken));
        }

        return [.. parked.OrderBy(delivery => delivery.Position).Take(limit).Select(delivery => new ParkedDelivery(delivery))];
    }

    public async Task<int> RetryAsync(ParkedDelivery? delivery, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var retried = 0;
        foreach (var model in delivery is null ? runtime.Models.All : [delivery.Delivery.Model])
        {
            retried += await session.ExecuteAsync(
                $"""
                UPDATE {session.Tables.For(model).Outbox} SET attempts = 0, next_at = {Instant.Min}
                WHERE next_at IS NULL AND {delivery?.Delivery.Row ?? (Sql)$"model = {model.Id}"}
                """,
                cancellationToken);
        }

        return retried;
    }

    public async Task<bool> DiscardAsync(ParkedDelivery delivery, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(delivery);
        await using var session = await runtime.OpenAsync(cancellationToken);
        var outbox = session.Tables.For(delivery.Delivery.Model).Outbox;
        return await session.ExecuteAsync(
            $"DELETE FROM {outbox} WHERE next_at IS NULL AND {delivery.Delivery.Row}", cancellationToken) == 1;
    }
}

using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Outbox;

/// <summary>
/// Delivers to one listener at a time, from one process at a time. Only a subject's oldest delivery is ever offered, which
/// keeps the order; different subjects go side by side. A row is removed only after its listener has returned.
/// </summary>
internal sealed partial class Courier(StickleRuntime runtime, ILogger<Courier> logger)
{
    private const int PageSize = 100;
    private const int SideBySide = 8;
    private const int MaxErrorLength = 2_000;

    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(6);

    public async Task DeliverAsync(ISegmentListener listener, CancellationToken cancellationToken)
    {
        // Asked first without the lease, because what is due may all be waiting behind a parked delivery.
        if (await NextAsync(listener, cancellationToken) is [_, ..])
        {
            await new Lease(runtime, $"deliver {listener.Name}").HoldAsync(DrainAsync, cancellationToken);
        }

        async Task DrainAsync(CancellationToken held)
        {
            while (await NextAsync(listener, held) is [_, ..] page)
            {
                await Parallel.ForEachAsync(
                    page,
                    new ParallelOptions { MaxDegreeOfParallelism = SideBySide, CancellationToken = held },
                    async (delivery, token) => await SettleAsync(delivery, await OfferAsync(listener, delivery, token)));
            }
        }
    }

    private async Task<List<Delivery>> NextAsync(ISegmentListener listener, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var page = new List<Delivery>();
        foreach (var model in runtime.Models.All)
        {
            page.AddRange(
                await Delivery.ReadAsync(session, model, IsNext(session, model, listener), PageSize, cancellationToken));
        }

        return page;
    }

    private Sql IsNext(StorageSession session, StickleModel model, ISegmentListener listener) => $"""
        outbox.listener = {listener.Name} AND outbox.next_at <= {runtime.Now} AND NOT EXISTS (
            SELECT 1 FROM {session.Tables.For(model).Outbox} earlier
            WHERE earlier.subject = outbox.subject AND earlier.listener = outbox.listener AND earlier.model = outbox.model
            AND (earlier.position + 0, earlier.segment) < (outbox.position, outbox.segment))
        """;

    private async Task<Exception?> OfferAsync(ISegmentListener listener, Delivery delivery, CancellationToken cancellationToken)
    {
        var limit = runtime.Options.Segments.DeliveryTimeout;
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(limit);
        try
        {
            var token = timeout.Token;
            await Task.Run(() => listener.DeliverAsync(delivery, token), token).WaitAsync(token);
            return null;
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            return timeout.IsCancellationRequested ? new TimeoutException($"It took longer than {limit}.", error) : error;
        }
    }

    // Not cancellable: a delivery that was accepted just before shutdown should not come again.
    private async Task SettleAsync(Delivery delivery, Exception? error)
    {
        await using var session = await runtime.OpenAsync(CancellationToken.None);
        var outbox = session.Tables.For(delivery.Model).Outbox;
        if (error is null)
        {
            await session.ExecuteAsync($"DELETE FROM {outbox} WHERE {delivery.Row}", CancellationToken.None);
            return;
        }

        var attempts = delivery.Attempts + 1;
        var pause = TimeSpan.FromSeconds(Math.Min(Math.Pow(4, attempts - 1), LongestPause.TotalSeconds));
        Instant? next = attempts < runtime.Options.Segments.DeliveryAttempts ? runtime.Now + pause : null;
        var cause = $"{error.GetType().Name}: {error.Message}";
        await session.ExecuteAsync(
            $"""
            UPDATE {outbox}
            SET attempts = {attempts}, next_at = {next}, error = {StoredText.Clean(
                cause[..Math.Min(cause.Length, MaxErrorLength)])}
            WHERE {delivery.Row}
            """,
            CancellationToken.None);
        if (next is null)
        {
            LogParked(error, delivery.Listener, delivery.Id, delivery.SegmentName, attempts);
        }
        else
        {
            LogFailed(error, delivery.Listener, delivery.Id, delivery.SegmentName, pause);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Listener} failed on the transition {Id} of {Segment}, and gets it again in {Pause}.")]
    private partial void LogFailed(Exception error, string listener, Guid id, string segment, TimeSpan pause);

    [LoggerMessage(LogLevel.Error, "{Listener} failed on the transition {Id} of {Segment} {Attempts} times, so it is parked.")]
    private partial void LogParked(Exception error, string listener, Guid id, string segment, int attempts);
}

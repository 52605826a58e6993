using System.Globalization;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Outbox;

/// <summary>One transition, on its way to one listener.</summary>
internal sealed record Delivery(
    StickleModel Model, string Listener, object Subject, long Segment, string SegmentName, long Version, long Position)
{
    public bool Entered { get; init; }

    public Instant At { get; init; }

    public int Attempts { get; init; }

    public string? Error { get; init; }

    /// <summary>The position tells apart the versions of a segment that was deleted and saved again.</summary>
    public Guid Id =>
        StableHash.Uuid("transition", string.Create(CultureInfo.InvariantCulture, $"{Segment}/{Position}/{Subject}"));

    /// <summary>The condition for its row.</summary>
    public Sql Row => $"subject = {Subject} AND listener = {Listener} AND segment = {Segment} AND version = {Version}";

    /// <summary>The oldest deliveries that meet a condition on the row called <c>outbox</c>.</summary>
    public static Task<List<Delivery>> ReadAsync(
        StorageSession session, StickleModel model, Sql condition, int limit, CancellationToken cancellationToken) =>
        session.QueryAsync(
            $"""
            SELECT outbox.listener, outbox.subject, outbox.segment, segments.name, outbox.version, outbox.position,
                outbox.entered, outbox.at, outbox.attempts, outbox.error
            FROM {session.Tables.For(model).Outbox} outbox JOIN {session.Tables.Segments} segments ON segments.id = outbox.segment
            WHERE outbox.model = {model.Id} AND {condition} ORDER BY outbox.position LIMIT {limit}
            """,
            row => new Delivery(
                model,
                row.GetString(0),
                model.ReadKey(row, 1),
                row.GetInt64(2),
                row.GetString(3),
                row.GetInt64(4),
                row.GetInt64(5))
            {
                Entered = row.GetBoolean(6),
                At = session.Provider.ReadInstant(row, 7),
                Attempts = row.GetInt32(8),
                Error = row.TextOrNull(9),
            },
            cancellationToken);

    /// <summary>The notification, as one of the types derived from <see cref="SegmentTransition"/>.</summary>
    public SegmentTransition As(Type notification) => (SegmentTransition)Activator.CreateInstance(notification)! with
    {
        Id = Id,
        Model = Model.Name,
        Segment = SegmentName,
        Key = Model.EntityKeyOf(Subject),
        At = At.Utc,
    };
}

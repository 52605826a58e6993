using Npgsql;
using NpgsqlTypes;
using Stickle.Storage;
using Stickle.Storage.Writes;

namespace Stickle.Postgres;

/// <summary>Writes raw events with binary COPY.</summary>
internal static class EventCopy
{
    public static async Task WriteAsync(StorageSession session, Changes changes, CancellationToken cancellationToken)
    {
        if (changes.Events.Count == 0)
        {
            return;
        }

        await using var copy = await ((NpgsqlConnection)session.Connection).BeginBinaryImportAsync(
            $"""
            COPY {session.Tables.For(changes.Model).Events}
                (subject, at, metric, route, model, kind, offline, value, id, properties, readings)
            FROM STDIN (FORMAT BINARY)
            """,
            cancellationToken);
        if (session.TimeoutSeconds is { } seconds)
        {
            copy.Timeout = TimeSpan.FromSeconds(seconds);
        }

        foreach (var fact in changes.Events)
        {
            await copy.StartRowAsync(cancellationToken);
            await (fact.Subject switch
            {
                long number => copy.WriteAsync(number, NpgsqlDbType.Bigint, cancellationToken),
                Guid guid => copy.WriteAsync(guid, NpgsqlDbType.Uuid, cancellationToken),
                var text => copy.WriteAsync((string)text, NpgsqlDbType.Text, cancellationToken),
            });
            await copy.WriteAsync(new DateTimeOffset(fact.At.Utc), NpgsqlDbType.TimestampTz, cancellationToken);
            await copy.WriteAsync(fact.Metric.Id, NpgsqlDbType.Bigint, cancellationToken);
            await WriteOrNullAsync(fact.Route?.Id, NpgsqlDbType.Bigint);
            await copy.WriteAsync(changes.Model.Id, NpgsqlDbType.Integer, cancellationToken);
            await copy.WriteAsync((short)fact.Metric.Kind, NpgsqlDbType.Smallint, cancellationToken);
            await copy.WriteAsync(fact.Offline, NpgsqlDbType.Boolean, cancellationToken);
            await WriteOrNullAsync(fact.Value, NpgsqlDbType.Numeric);
            await WriteOrNullAsync(fact.Id, NpgsqlDbType.Text);
            await WriteOrNullAsync(fact.Properties, NpgsqlDbType.Jsonb);
            await WriteOrNullAsync(PropertyReadings.Of(fact.Properties), NpgsqlDbType.Jsonb);
        }

        await copy.CompleteAsync(cancellationToken);

        Task WriteOrNullAsync<T>(T? value, NpgsqlDbType type) =>
            value is null ? copy.WriteNullAsync(cancellationToken) : copy.WriteAsync(value, type, cancellationToken);
    }
}

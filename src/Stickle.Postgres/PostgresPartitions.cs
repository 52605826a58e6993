using System.Globalization;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Postgres;

/// <summary>
/// Each change locks the whole events table first. With only the weaker lock of <c>ATTACH PARTITION</c>, a write that had
/// already been routed to the default partition would fail once the new one was there.
/// </summary>
internal sealed class PostgresPartitions : IEventPartitions
{
    private const int MostToMoveBriefly = 25_000;
    private const string Suffix = "_yyyy_MM";

    public async Task<List<Month>> ListAsync(StorageSession session, KeyType keyType, CancellationToken cancellationToken)
    {
        var events = session.Tables.For(keyType).Events.ToString();
        return await session.QueryAsync(
            $"""
            SELECT right(tablename, {Suffix.Length}) FROM pg_catalog.pg_tables
            WHERE schemaname || '.' || tablename ~ {$"^{events}_[0-9]{{4}}_(0[1-9]|1[0-2])$"} ORDER BY tablename
            """,
            row => new Month(DateOnly.ParseExact(row.GetString(0), Suffix, CultureInfo.InvariantCulture)),
            cancellationToken);
    }

    public Task<List<(Month Month, long Events)>> StraysAsync(
        StorageSession session, KeyType keyType, CancellationToken cancellationToken) =>
        session.QueryAsync(
            $"SELECT date_trunc('month', at, 'UTC'), count(*) FROM {session.Tables.For(keyType).Events}_default GROUP BY 1",
            row => (Month.Of(session.Provider.ReadInstant(row, 0)), row.GetInt64(1)),
            cancellationToken);

    public async Task<PartitionOutcome> CreateAsync(
        StorageSession session, KeyType keyType, Month month, bool briefly, CancellationToken cancellationToken)
    {
        var events = session.Tables.For(keyType).Events;
        var (from, until) = (Literal(month), Literal(month.Next));
        Sql strays = $"{events}_default WHERE at >= {from} AND at < {until}";
        if (briefly && await session.NumberAsync($"SELECT count(*) FROM {strays}", cancellationToken) > MostToMoveBriefly)
        {
            return PartitionOutcome.TooLarge;
        }

        // On Citus, even an empty month is a table and its indexes for every shard.
        var limit = !briefly ? "0" : session.Provider.IsDistributed ? "10s" : "1s";
        await session.ExecuteAsync($"SELECT set_config('statement_timeout', {limit}, true); {Lock(events)}", cancellationToken);
        if ((await ListAsync(session, keyType, cancellationToken)).Contains(month))
        {
            return PartitionOutcome.Existed;
        }

        await session.ExecuteAsync(
            $"""
            CREATE UNLOGGED TABLE {events}_moving AS SELECT * FROM {strays};
            DELETE FROM {strays};
            CREATE TABLE {NameOf(events, month)} PARTITION OF {events} FOR VALUES FROM ({from}) TO ({until});
            INSERT INTO {events} SELECT * FROM {events}_moving;
            DROP TABLE {events}_moving
            """,
            cancellationToken);
        return PartitionOutcome.Created;
    }

    public async Task<bool> DropAsync(StorageSession session, KeyType keyType, Month month, CancellationToken cancellationToken)
    {
        var events = session.Tables.For(keyType).Events;
        await session.ExecuteAsync(Lock(events), cancellationToken);
        var exists = (await ListAsync(session, keyType, cancellationToken)).Contains(month);
        await session.ExecuteAsync($"DROP TABLE IF EXISTS {NameOf(events, month)}", cancellationToken);
        return exists;
    }

    private static Sql Lock(Sql events) => $"LOCK TABLE ONLY {events} IN ACCESS EXCLUSIVE MODE";

    private static Sql NameOf(Sql events, Month month) =>
        $"{events}{Sql.Raw(month.First.ToString(Suffix, CultureInfo.InvariantCulture))}";

    // A partition's bounds cannot be parameters.
    private static Sql Literal(Month month) => Sql.Raw($"'{month}-01 00:00:00+00'");
}

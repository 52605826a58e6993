using System.Globalization;
using Stickle.Storage;

namespace Stickle.Postgres;

/// <summary>
/// Moves Stickle's tables to their places on Citus. Each has a transaction of its own, since the shards of all would take more
/// locks than a server has by default. A run that stops part of the way is finished by the next.
/// </summary>
internal sealed class CitusDistributor(StorageSession session)
{
    /// <summary>Citus's own limit.</summary>
    public const int MostShards = 64_000;

    /// <summary>Changes nothing, and works before Stickle's tables exist.</summary>
    /// <exception cref="StickleInputException">The database is not the coordinator of a cluster that is ready.</exception>
    public async Task CheckAsync(CancellationToken cancellationToken)
    {
        if (!await CitusLayout.HasExtensionAsync(session, cancellationToken))
        {
            throw new StickleInputException(
                "This database lacks the Citus extension. Install Citus on every node, run CREATE EXTENSION citus in this "
                + "database on each, and add the workers with citus_add_node.");
        }

        if (await session.NumberAsync(
            $"SELECT count(*) FROM pg_catalog.pg_dist_local_group WHERE groupid <> 0", cancellationToken) > 0)
        {
            throw new StickleInputException("This is a Citus worker. Connect to the coordinator.");
        }

        if (await session.NumberAsync($"SELECT count(*) FROM pg_catalog.pg_dist_node WHERE groupid = 0", cancellationToken) == 0)
        {
            throw new StickleInputException(
                "Citus does not know its coordinator's address. Run SELECT citus_set_coordinator_host('HOST', PORT) there, "
                + "and add the workers with citus_add_node.");
        }
    }

    /// <summary>Returns the tables that it moved.</summary>
    /// <param name="shards">Null for as many as the tables already have, or else <c>citus.shard_count</c>.</param>
    /// <param name="cancellationToken">Leaves the remaining tables to the next run.</param>
    public async Task<List<PlacedTable>> DistributeAsync(int? shards, CancellationToken cancellationToken)
    {
        await CheckAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        var moved = new List<PlacedTable>();
        while (await session.AtomicallyAsync(() => MoveNextAsync(shards, cancellationToken), cancellationToken) is { } table)
        {
            moved.Add(table);
        }

        return moved;
    }

    /// <summary>How many shards each table about subjects has, or 0 if none is distributed.</summary>
    public async Task<int> ShardsAsync(CancellationToken cancellationToken) => (int)await session.NumberAsync(
        $"""
        SELECT count(*) FROM pg_catalog.pg_dist_shard shard JOIN pg_catalog.pg_class class ON class.oid = shard.logicalrelid
        WHERE class.relnamespace = 'stickle_data'::regnamespace AND shard.shardminvalue IS NOT NULL
        GROUP BY class.oid ORDER BY class.oid LIMIT 1
        """,
        cancellationToken);

    private async Task<PlacedTable?> MoveNextAsync(int? shards, CancellationToken cancellationToken)
    {
        await session.Provider.LockSchemaAsync(session, cancellationToken);
        var (tables, present) = (await CitusLayout.ReadAsync(session, cancellationToken), await ShardsAsync(cancellationToken));
        if (present > 0 && shards is not null && shards != present)
        {
            throw new StickleInputException(
                $"The tables already have {present} shards. To change that, use Citus's alter_distributed_table with "
                + "cascade_to_colocated.");
        }

        if (tables.Find(table => table is { IsInPlace: false, Actual: not Placement.Local }) is { } astray)
        {
            throw new StickleInputException(
                $"{astray.FullName} was given to Citus in another way than Stickle needs. "
                + $"Run SELECT undistribute_table('{astray.FullName}'), and then this again.");
        }

        if (tables.Find(table => !table.IsInPlace) is not { } next)
        {
            // Citus copies only the functions that are created once it has workers.
            await session.ExecuteAsync(
                $"""
                {CitusSql.OneConnectionEach};
                SELECT create_distributed_function(oid::regprocedure) FROM pg_catalog.pg_proc
                WHERE pronamespace = 'stickle_data'::regnamespace
                """,
                cancellationToken);
            return null;
        }

        // The first table of a key type joins Citus's default group, as an app's table with that type of key does.
        var companion = tables.Find(table => table.KeyType == next.KeyType && table.Actual == Placement.Distributed);
        var count = (shards ?? present).ToString(CultureInfo.InvariantCulture);
        Sql name = $"{next.FullName}::regclass";
        Sql copy = $"create_reference_table({name})";
        Sql spread = $"create_distributed_table({name}, 'subject', colocate_with => {companion?.FullName ?? "default"})";
        await session.ExecuteAsync(
            $"""
            {CitusSql.OneConnectionEach}; SET LOCAL citus.shard_replication_factor = 1; SET LOCAL statement_timeout = 0;
            SELECT set_config('citus.shard_count', {count}, true) WHERE {count != "0"};
            SELECT {(next.Wanted == Placement.Reference ? copy : spread)};
            SELECT truncate_local_data_after_distributing_table({name})
            """,
            cancellationToken);
        return next;
    }
}

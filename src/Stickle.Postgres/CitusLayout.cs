using Stickle.Storage;

namespace Stickle.Postgres;

/// <summary>Where Citus keeps a table. The letters are those of <c>pg_dist_partition.partmethod</c>.</summary>
internal enum Placement
{
    Local = 'l',
    Reference = 'n',
    Distributed = 'h',
}

/// <summary>One of Stickle's tables: where it is, and where it belongs on Citus.</summary>
internal sealed record PlacedTable(string Name, string? KeyType, Placement Actual)
{
    // Statements about subjects read these row by row, so every worker needs a copy. They seldom change. The other small
    // tables are locked or written often, which a reference table would do on every node, one writer at a time.
    private static readonly string[] Copied = ["settings", "metrics", "tombstones"];

    public Placement Wanted =>
        KeyType is not null ? Placement.Distributed : Copied.Contains(Name) ? Placement.Reference : Placement.Local;

    public bool IsInPlace => Actual == Wanted;

    public string FullName => $"stickle_data.{Name}";
}

/// <summary>Reads the layout from the catalog, so that a table from a later migration needs no code here.</summary>
internal static class CitusLayout
{
    public static async Task<bool> HasExtensionAsync(StorageSession session, CancellationToken cancellationToken) =>
        await session.NumberAsync($"SELECT count(*) FROM pg_catalog.pg_extension WHERE extname = 'citus'", cancellationToken) > 0;

    /// <summary>Every table but the partitions, which follow their parents. None without the extension.</summary>
    public static async Task<List<PlacedTable>> ReadAsync(StorageSession session, CancellationToken cancellationToken) =>
        !await HasExtensionAsync(session, cancellationToken) ? [] : await session.QueryAsync(
            $"""
            SELECT class.relname::text, format_type(subject.atttypid, NULL),
                CASE WHEN placed.partmethod = 'h' OR placed.repmodel = 't' THEN placed.partmethod::text ELSE 'l' END
            FROM pg_catalog.pg_class class
            JOIN pg_catalog.pg_namespace space ON space.oid = class.relnamespace AND space.nspname = 'stickle_data'
            LEFT JOIN pg_catalog.pg_attribute subject ON subject.attrelid = class.oid AND subject.attname = 'subject'
            LEFT JOIN pg_catalog.pg_dist_partition placed ON placed.logicalrelid = class.oid
            WHERE class.relkind IN ('r', 'p') AND NOT class.relispartition ORDER BY class.relname
            """,
            row => new PlacedTable(row.GetString(0), row.IsDBNull(1) ? null : row.GetString(1), (Placement)row.GetString(2)[0]),
            cancellationToken);

    /// <summary>Whether any of Stickle's tables has left the coordinator.</summary>
    public static bool IsDistributed(List<PlacedTable> tables) => tables.Exists(table => table.Actual != Placement.Local);
}

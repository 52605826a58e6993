using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Postgres;

/// <summary>Where Citus refuses PostgreSQL's SQL, or runs another form better.</summary>
internal sealed class CitusDialect : PostgresDialect
{
    // Citus takes seconds to plan 25 outer joins, and all of a server's memory for 100.
    public override int MostJoins => 8;

    // A transaction commits on the coordinator before it does on the workers, and keeps its locks until then.
    public override Sql SkipLocked { get; } = $"""
        WHERE NOT xmin = ANY(ARRAY(SELECT transactionid FROM pg_catalog.pg_locks WHERE transactionid IS NOT NULL))
        FOR UPDATE SKIP LOCKED
        """;

    // Citus joins such a result to any table. It also needs it in a union: Citus 12 would take a part that it can push down for
    // one that is distributed by subject, and group each shard's rows apart, which gives a wrong answer.
    public override Sql Detached(Sql rows) =>
        $"SELECT * FROM (WITH apart AS MATERIALIZED (\n{rows}\n) SELECT * FROM apart) detached";

    // As a result of its own, it joins the app's table wherever that is. Citus refuses a query with a condition that names no
    // column if PostgreSQL has planned all its outer joins away, so here is one that stays. The table has one row.
    public override Sql Joinable(Sql subjects) =>
        $"WITH found AS MATERIALIZED (\n{subjects}\n) SELECT subject FROM found LEFT JOIN stickle_data.settings ON TRUE";

    // Given the keys themselves, Citus leaves out the shards that have none of them.
    public override Sql IsOneOfFew(Sql subject, KeyType keyType, IReadOnlyCollection<object> keys) =>
        IsOneOf(subject, keyType, keys);
}

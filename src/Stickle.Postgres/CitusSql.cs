using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Postgres;

/// <summary>What Stickle says only to Citus. Each setting ends with the transaction, so a pooler can be in between.</summary>
internal static class CitusSql
{
    // A statement takes at most 65,535 parameters.
    private const int SubjectsAtOnce = 20_000;

    /// <summary>
    /// By default Citus lets one transaction at a time change several shards of a table, so a live pass would wait for an
    /// export, and every writer for every other.
    /// </summary>
    public static Sql LockRowsOnly { get; } = $"SET LOCAL citus.enable_deadlock_prevention = off";

    /// <summary>Later <c>SET LOCAL</c> statements reach the workers, which is where rows are waited for.</summary>
    public static Sql ShareSettings { get; } = $"SET LOCAL citus.propagate_set_commands = 'local'";

    /// <summary>One connection to each worker, and so one snapshot of each. Small statements gain nothing from more.</summary>
    public static Sql OneConnectionEach { get; } = $"SET LOCAL citus.multi_shard_modify_mode = 'sequential'";

    /// <summary>
    /// Takes the subjects' rows. Citus goes through a <c>VALUES</c> list shard by shard, so all writers lock in one order. It
    /// would send the rows of a query to every worker at once.
    /// </summary>
    public static Sql Hold(SubjectTables tables, StoredModel model, IReadOnlyList<object> subjects)
    {
        var id = Sql.Value(model.Id);
        var inserts = subjects.Chunk(SubjectsAtOnce).Select(some => (Sql)$"""
            INSERT INTO {tables.Subjects} AS stored (subject, model)
            VALUES {Sql.Join(", ", some.Select(subject => (Sql)$"({subject}, {id})"))}
            ON CONFLICT (model, subject) DO UPDATE SET writes = stored.writes + 1
            """);
        return Sql.Join(";\n", inserts.Prepend(LockRowsOnly));
    }

    /// <summary>
    /// As <see cref="AttributeSql.IsAround"/> for the rows of <c>span</c>, on which Citus lets no subquery depend. A value
    /// that was replaced before the first new one stays so.
    /// </summary>
    public static Sql IsAroundSpan { get; } = $"""
        stored.subject = span.subject AND stored.metric = span.metric AND stored.at <= span.last
        AND (stored.replaced_at IS NULL OR stored.replaced_at >= span.first)
        """;
}

using System.Data.Common;
using Npgsql;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Storage.Writes;
using Stickle.Time;

namespace Stickle.Postgres;

internal sealed class PostgresProvider : StorageProvider
{
    // "Stickle" in ASCII, as the key of an advisory lock.
    private const long SchemaLock = 0x537469636B6C65;

    private static readonly SqlDialect Plain = new PostgresDialect(), Citus = new CitusDialect();

    private volatile bool _isDistributed;

    public override bool IsDistributed => _isDistributed;

    public override string EfProviderName => "Npgsql.EntityFrameworkCore.PostgreSQL";

    public override Tables Tables { get; } = new("stickle_data.", key => key switch
    {
        KeyType.Integer => "_bigint",
        KeyType.Uuid => "_uuid",
        _ => "_text",
    });

    public override SqlDialect Dialect => IsDistributed ? Citus : Plain;

    public override IFactStore Facts { get; } = new PostgresFactStore();

    public override IRunningTotals RunningTotals => PostgresTotals.Instance;

    public override IEventPartitions Partitions { get; } = new PostgresPartitions();

    public override bool HasOneWriter => false;

    // Not to_regclass, whose cache may not yet show a table created while this transaction waited for the lock.
    public override Sql HasSchema { get; } =
        $"SELECT count(*) FROM pg_catalog.pg_tables WHERE schemaname = 'stickle_data' AND tablename = 'migrations'";

    public override Sql HasAppTables { get; } = $"""
        SELECT count(*) FROM pg_catalog.pg_class class JOIN pg_catalog.pg_namespace space ON space.oid = class.relnamespace
        WHERE class.relkind IN ('r', 'p', 'v', 'm', 'f') AND class.relpersistence <> 't'
        AND space.nspname NOT IN ('pg_catalog', 'information_schema', 'stickle_data')
        AND NOT EXISTS (SELECT 1 FROM pg_catalog.pg_depend WHERE objid = class.oid AND deptype IN ('e', 'x'))
        """;

    public override async Task InspectAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var tables = await CitusLayout.ReadAsync(session, cancellationToken);
        _isDistributed = CitusLayout.IsDistributed(tables);
        if (IsDistributed && tables.Find(table => !table.IsInPlace) is { } astray)
        {
            throw new InvalidOperationException(
                $"Only some of Stickle's tables are in their places on Citus, and {astray.FullName} is not. "
                + "Run 'dotnet stickle distribute' to finish.");
        }
    }

    public override async Task PlaceNewTablesAsync(StorageSession session, CancellationToken cancellationToken)
    {
        if (CitusLayout.IsDistributed(await CitusLayout.ReadAsync(session, cancellationToken)))
        {
            await new CitusDistributor(session).DistributeAsync(shards: null, cancellationToken);
        }
    }

    public override Task BeginAsync(StorageSession session, CancellationToken cancellationToken) => IsDistributed
        ? session.ExecuteAsync($"{CitusSql.LockRowsOnly}; {CitusSql.ShareSettings}", cancellationToken)
        : Task.CompletedTask;

    public override void Prepare(DbConnection connection)
    {
    }

    // DateTimeOffset is timestamptz also where the app has turned on Npgsql's legacy timestamp behaviour.
    public override object ToParameter(object value) => value is Instant at ? new DateTimeOffset(at.Utc) : value;

    public override Instant ReadInstant(DbDataReader reader, int ordinal) =>
        Instant.From(reader.GetFieldValue<DateTimeOffset>(ordinal));

    // Whoever changes members first locks the segment's row, which this mode excludes. Plain reads go on.
    public override Task LockSegmentsAsync(StorageSession session, CancellationToken cancellationToken) =>
        session.ExecuteAsync($"LOCK TABLE {Tables.Segments} IN EXCLUSIVE MODE", cancellationToken);

    // None of these takes the snapshot: the first query after the lock does. A few lookups repay neither compiling nor
    // the search for a parallel plan. The planner takes any list of keys for ten, and would compare each with every other.
    public override Task FixViewAsync(StorageSession session, CancellationToken cancellationToken) => session.ExecuteAsync(
        $"""
        SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0;
        SET LOCAL enable_material = off; LOCK TABLE {Tables.Segments} IN ROW SHARE MODE;
        {(IsDistributed ? CitusSql.OneConnectionEach : Sql.Empty)}
        """,
        cancellationToken);

    public override Task LockSchemaAsync(StorageSession session, CancellationToken cancellationToken) =>
        session.ExecuteAsync($"SELECT pg_advisory_xact_lock({SchemaLock})", cancellationToken);

    public override Task LockFactsAsync(StorageSession session, CancellationToken cancellationToken) => session.ExecuteAsync(
        $"LOCK TABLE {Sql.Join(", ", Enum.GetValues<KeyType>().Select(key => Tables.For(key).Subjects))} IN EXCLUSIVE MODE",
        cancellationToken);

    public override async Task<bool> LockAsync(StorageSession session, long name, bool wait, CancellationToken cancellationToken)
    {
        Sql take = wait ? (Sql)$"SELECT 1 FROM pg_advisory_xact_lock({name})" : (Sql)$"SELECT pg_try_advisory_xact_lock({name})";
        return await session.NumberAsync(take, cancellationToken) == 1;
    }

    public override CancellationTokenRegistration InterruptOn(DbConnection connection, CancellationToken cancellationToken) =>
        default;

    // Autovacuum never analyzes a partitioned table itself, only its partitions.
    public override Task AnalyzeAsync(StorageSession session, KeyType keyType, CancellationToken cancellationToken)
    {
        var tables = Tables.For(keyType);
        return session.ExecuteAsync(
            $"""
            ANALYZE {tables.Subjects}, {tables.Events}, {tables.Sessions}, {tables.Daily}, {tables.Totals},
                {tables.Attributes}, {tables.AttributeHistory}
            """,
            cancellationToken);
    }

    public override Failure Classify(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable or PostgresErrorCodes.DeadlockDetected } =>
            Failure.SubjectLocked,
        PostgresException { SqlState: ['2', '2' or '3', ..] or ['5', '4', ..] } => Failure.BadData,

        // Citus loses the code of a row that a worker refuses.
        PostgresException { SqlState: PostgresErrorCodes.InternalError, Routine: "ReportCopyError" } => Failure.BadData,
        PostgresException { SqlState: PostgresErrorCodes.QueryCanceled or PostgresErrorCodes.ReadOnlySqlTransaction } =>
            Failure.Transient,
        NpgsqlException { IsTransient: true } or TimeoutException => Failure.Transient,
        System.Text.EncoderFallbackException => Failure.BadData,
        InvalidOperationException { InnerException: { } cause } => Classify(cause),
        _ => Failure.Permanent,
    };
}

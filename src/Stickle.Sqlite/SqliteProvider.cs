using System.Data.Common;
using Microsoft.Data.Sqlite;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Storage.Writes;
using Stickle.Time;

namespace Stickle.Sqlite;

internal sealed class SqliteProvider : StorageProvider
{
    private const int Busy = 5;
    private const int Locked = 6;
    private const int TooBig = 18;
    private const int Constraint = 19;

    // With no statistics SQLite takes a metric's range of time to be small, and reads everyone's rows in it.
    private static readonly SubjectTables BySubject = new(KeyType.Text, name => Sql.Raw(name switch
    {
        "events" or "daily" or "attribute_history" => $"(SELECT * FROM stickle_{name} INDEXED BY stickle_{name}_by_subject)",
        "sessions" => "(SELECT * FROM stickle_sessions INDEXED BY sqlite_autoindex_stickle_sessions_1)",
        _ => $"stickle_{name}",
    }));

    public override string EfProviderName => "Microsoft.EntityFrameworkCore.Sqlite";

    public override Tables Tables { get; } = new("stickle_", _ => "");

    public override SqlDialect Dialect { get; } = new SqliteDialect();

    public override IFactStore Facts { get; } = new SqliteFactStore();

    public override IRunningTotals? RunningTotals => null;

    public override bool HasOneWriter => true;

    public override Sql HasSchema { get; } = $"SELECT count(*) FROM sqlite_master WHERE name = 'stickle_migrations'";

    public override Sql HasAppTables { get; } =
        $"SELECT count(*) FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'stickle_*' AND name NOT GLOB 'sqlite_*'";

    /// <summary>A Guid is left to the driver, which writes it just as it writes the app's keys.</summary>
    public static object ToStored(object? value) => value switch
    {
        null => DBNull.Value,
        Instant at => at.Microseconds,
        decimal number => AttributeValue.Format(number),
        _ => value,
    };

    public override SubjectTables TablesBySubject(StoredModel model) => BySubject;

    public override void Prepare(DbConnection connection) => SqliteFunctions.Register((SqliteConnection)connection);

    public override object ToParameter(object value) => ToStored(value);

    public override Instant ReadInstant(DbDataReader reader, int ordinal) => new(reader.GetInt64(ordinal));

    // The driver's transactions take the write lock as they begin, which shuts out everyone.
    public override Task LockSchemaAsync(StorageSession session, CancellationToken cancellationToken) => Task.CompletedTask;

    public override Task LockSegmentsAsync(StorageSession session, CancellationToken cancellationToken) => Task.CompletedTask;

    public override Task LockFactsAsync(StorageSession session, CancellationToken cancellationToken) => Task.CompletedTask;

    public override Task<bool> LockAsync(StorageSession session, long name, bool wait, CancellationToken cancellationToken) =>
        Task.FromResult(true);

    public override CancellationTokenRegistration InterruptOn(DbConnection connection, CancellationToken cancellationToken) =>
        cancellationToken.Register(() => SQLitePCL.raw.sqlite3_interrupt(((SqliteConnection)connection).Handle));

    // The indexes are few enough for SQLite to choose well without statistics.
    public override Task AnalyzeAsync(StorageSession session, KeyType keyType, CancellationToken cancellationToken) =>
        Task.CompletedTask;

    public override DbException? Explain(DbException error, DbConnection connection) =>
        error is SqliteException own ? SqliteErrors.Explain(own, connection.DataSource) : null;

    public override Failure Classify(Exception error) => error switch
    {
        SqliteException { SqliteErrorCode: Busy or Locked } => Failure.Transient,
        SqliteException { SqliteErrorCode: TooBig or Constraint } => Failure.BadData,
        _ => Failure.Permanent,
    };
}

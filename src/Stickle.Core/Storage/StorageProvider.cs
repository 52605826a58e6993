using System.Data.Common;
using Stickle.Models;
using Stickle.Storage.Writes;
using Stickle.Time;

namespace Stickle.Storage;

/// <summary>Everything that is particular to one database.</summary>
internal abstract class StorageProvider
{
    /// <summary>The name that EF gives its provider for this database.</summary>
    public abstract string EfProviderName { get; }

    public abstract Tables Tables { get; }

    public abstract SqlDialect Dialect { get; }

    public abstract IFactStore Facts { get; }

    /// <summary>Null where the database keeps daily rollups only.</summary>
    public abstract IRunningTotals? RunningTotals { get; }

    /// <summary>Null where the events are in one table.</summary>
    public virtual IEventPartitions? Partitions => null;

    /// <summary>Whether a writer shuts out every other writer, the app's too.</summary>
    public abstract bool HasOneWriter { get; }

    /// <summary>
    /// Whether the subjects are spread over several servers. <see cref="InspectAsync"/> learns it when the process starts.
    /// </summary>
    public virtual bool IsDistributed => false;

    /// <summary>A query for whether the migrations table exists.</summary>
    public abstract Sql HasSchema { get; }

    /// <summary>A query for whether the database has a table that is not Stickle's.</summary>
    public abstract Sql HasAppTables { get; }

    /// <summary>The tables, for reads that are restricted to a few subjects and should look each one up.</summary>
    public virtual SubjectTables TablesBySubject(StoredModel model) => Tables.For(model);

    /// <summary>Learns how the tables of a current schema are laid out, which can change the SQL that suits them.</summary>
    public virtual Task InspectAsync(StorageSession session, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Ends the transaction of a migration, by laying out new tables as the others are.</summary>
    public virtual Task PlaceNewTablesAsync(StorageSession session, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>The first step of each transaction of Stickle's own. It takes no snapshot.</summary>
    public virtual Task BeginAsync(StorageSession session, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Readies a connection, open or not, for the SQL of <see cref="Dialect"/>.</summary>
    public abstract void Prepare(DbConnection connection);

    /// <summary>A value in the form that the driver takes.</summary>
    public abstract object ToParameter(object value);

    public abstract Instant ReadInstant(DbDataReader reader, int ordinal);

    /// <summary>Waits for every change of a segment's members, and shuts out others until the transaction ends.</summary>
    public abstract Task LockSegmentsAsync(StorageSession session, CancellationToken cancellationToken);

    /// <summary>
    /// As a transaction's first step, makes all its statements see one state of the database, later than any holder of
    /// <see cref="LockSegmentsAsync"/>. A write to a row that has changed since then fails with the SQLSTATE 40001.
    /// </summary>
    public virtual Task FixViewAsync(StorageSession session, CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Shuts out other migrations until the transaction ends.</summary>
    public abstract Task LockSchemaAsync(StorageSession session, CancellationToken cancellationToken);

    /// <summary>Shuts out writers of facts until the transaction ends.</summary>
    public abstract Task LockFactsAsync(StorageSession session, CancellationToken cancellationToken);

    /// <summary>Takes a named lock until the transaction ends, unless another transaction has it and it is not to wait.</summary>
    public abstract Task<bool> LockAsync(StorageSession session, long name, bool wait, CancellationToken cancellationToken);

    /// <summary>
    /// Makes the token stop a statement that is running, where the driver does not. That may end the transaction.
    /// </summary>
    public abstract CancellationTokenRegistration InterruptOn(DbConnection connection, CancellationToken cancellationToken);

    /// <summary>Refreshes the planner's statistics after a bulk change.</summary>
    public abstract Task AnalyzeAsync(StorageSession session, KeyType keyType, CancellationToken cancellationToken);

    public abstract Failure Classify(Exception error);

    /// <summary>The same error with its cause and its fix, where the driver's words leave them out.</summary>
    public virtual DbException? Explain(DbException error, DbConnection connection) => null;
}

/// <summary>What a failed write says about trying again.</summary>
internal enum Failure
{
    /// <summary>It will fail again, whatever is written.</summary>
    Permanent,

    /// <summary>A value was refused. The other facts of the batch may be fine.</summary>
    BadData,

    /// <summary>Another transaction holds one of the subjects. The others can be written.</summary>
    SubjectLocked,

    /// <summary>The database is busy or out of reach.</summary>
    Transient,
}

using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace Stickle.Saving;

/// <summary>
/// One of EF's transactions, with the work that waits for its commit. A transaction interceptor would not do:
/// it is not told the names of savepoints.
/// </summary>
internal sealed class ObservedTransaction : RelationalTransaction
{
    private static readonly ConditionalWeakTable<DbTransaction, ObservedTransaction> Owners = [];

    private readonly DbTransaction _transaction;
    private readonly bool _owned;

    // Contexts that share a transaction share this list, so that any of them can commit.
    private readonly List<Step> _steps;
    private readonly bool _followsOwner;

    private ObservedTransaction(
        IRelationalConnection connection,
        DbTransaction transaction,
        Guid id,
        IDiagnosticsLogger<DbLoggerCategory.Database.Transaction> logger,
        bool owned,
        ISqlGenerationHelper sql)
        : base(connection, transaction, id, logger, owned, sql)
    {
        var owner = !owned && Owners.TryGetValue(transaction, out var found) ? found : null;
        (_transaction, _owned, _steps, _followsOwner) = (transaction, owned, owner?._steps ?? [], owner is not null);
        if (owned)
        {
            Owners.AddOrUpdate(transaction, this);
        }
    }

    public void Defer(Action work, Action? unknown) => _steps.Add(new(null, work, unknown));

    public override void Commit()
    {
        try
        {
            using var probe = Probe();
            probe?.ExecuteNonQuery();
        }
        catch (Exception error) when (error is DbException or InvalidOperationException)
        {
            _steps.Clear();
        }

        var steps = Take();
        base.Commit();
        steps.ForEach(step => step.Work?.Invoke());
    }

    public override async Task CommitAsync(CancellationToken cancellationToken = default)
    {
        try
        {
            await using var probe = Probe();
            await (probe?.ExecuteNonQueryAsync(cancellationToken) ?? Task.CompletedTask);
        }
        catch (Exception error) when (error is DbException or InvalidOperationException)
        {
            _steps.Clear();
        }

        var steps = Take();
        await base.CommitAsync(cancellationToken);
        steps.ForEach(step => step.Work?.Invoke());
    }

    public override void Rollback()
    {
        _steps.Clear();
        base.Rollback();
    }

    public override Task RollbackAsync(CancellationToken cancellationToken = default)
    {
        _steps.Clear();
        return base.RollbackAsync(cancellationToken);
    }

    public override void CreateSavepoint(string name)
    {
        base.CreateSavepoint(name);
        _steps.Add(new(name, null, null));
    }

    public override async Task CreateSavepointAsync(string name, CancellationToken cancellationToken = default)
    {
        await base.CreateSavepointAsync(name, cancellationToken);
        _steps.Add(new(name, null, null));
    }

    public override void RollbackToSavepoint(string name)
    {
        base.RollbackToSavepoint(name);
        RolledBackTo(name);
    }

    public override async Task RollbackToSavepointAsync(string name, CancellationToken cancellationToken = default)
    {
        await base.RollbackToSavepointAsync(name, cancellationToken);
        RolledBackTo(name);
    }

    public override void ReleaseSavepoint(string name)
    {
        base.ReleaseSavepoint(name);
        Released(name);
    }

    public override async Task ReleaseSavepointAsync(string name, CancellationToken cancellationToken = default)
    {
        await base.ReleaseSavepointAsync(name, cancellationToken);
        Released(name);
    }

    public override void Dispose()
    {
        Abandon();
        base.Dispose();
    }

    public override ValueTask DisposeAsync()
    {
        Abandon();
        return base.DisposeAsync();
    }

    // After a failed statement PostgreSQL answers a commit by rolling back, and reports no error. Any other command does.
    private DbCommand? Probe()
    {
        if (!_steps.Exists(step => step.Work is not null))
        {
            return null;
        }

        var command = Connection.DbConnection.CreateCommand();
        (command.Transaction, command.CommandText) = (_transaction, "SELECT 1");
        return command;
    }

    private List<Step> Take()
    {
        List<Step> steps = [.. _steps];
        _steps.Clear();
        return steps;
    }

    private void RolledBackTo(string name)
    {
        var kept = _steps.FindLastIndex(step => step.Savepoint == name) + 1;
        _steps.RemoveRange(kept, _steps.Count - kept);
    }

    private void Released(string name)
    {
        if (_steps.FindLastIndex(step => step.Savepoint == name) is >= 0 and var index)
        {
            _steps.RemoveAt(index);
        }
    }

    private void Abandon()
    {
        // Npgsql uses one object for a connection's transactions in turn.
        if (_owned && Owners.TryGetValue(_transaction, out var owner) && owner == this)
        {
            Owners.Remove(_transaction);
        }
        else if (!_owned && !_followsOwner)
        {
            Take().ForEach(step => step.Unknown?.Invoke());
        }
    }

    private readonly record struct Step(string? Savepoint, Action? Work, Action? Unknown);

    internal sealed class Factory(RelationalTransactionFactoryDependencies dependencies) : IRelationalTransactionFactory
    {
        public RelationalTransaction Create(
            IRelationalConnection connection,
            DbTransaction transaction,
            Guid transactionId,
            IDiagnosticsLogger<DbLoggerCategory.Database.Transaction> logger,
            bool transactionOwned) =>
            new ObservedTransaction(
                connection, transaction, transactionId, logger, transactionOwned, dependencies.SqlGenerationHelper);
    }
}

using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;
using Stickle.Storage;

namespace Stickle.Saving;

/// <summary>
/// Gives a save and what its observers write one transaction. A <c>SaveChangesInterceptor</c> could not: it runs outside
/// the execution strategy, and learns generated keys only after EF has committed and accepted the changes.
/// </summary>
internal sealed class ObservedDatabase(
    DatabaseDependencies dependencies,
    RelationalDatabaseDependencies relational,
    ICurrentDbContext current) : RelationalDatabase(dependencies, relational)
{
    private const string Savepoint = "stickle_save";

    private DatabaseFacade Facade => current.Context.Database;

    public override int SaveChanges(IList<IUpdateEntry> entries) => ObservedSave.Of(current.Context, entries) is { } save
        ? new OneAttempt(current.Context).Execute(() => Save(save, entries))
        : base.SaveChanges(entries);

    public override Task<int> SaveChangesAsync(IList<IUpdateEntry> entries, CancellationToken cancellationToken = default) =>
        ObservedSave.Of(current.Context, entries) is { } save
            ? new OneAttempt(current.Context).ExecuteAsync(token => SaveAsync(save, entries, token), cancellationToken)
            : base.SaveChangesAsync(entries, cancellationToken);

    private int Save(ObservedSave save, IList<IUpdateEntry> entries)
    {
        ObservedSave.Wait(save.PrepareAsync);
        var outer = Facade.AutoSavepointsEnabled ? Facade.CurrentTransaction : null;
        using var own = StorageSession.IsInTransaction(current.Context) ? null : Facade.BeginTransaction();
        outer?.CreateSavepoint(Savepoint);
        int rows;
        try
        {
            using (new NoSavepoints(Facade))
            {
                rows = base.SaveChanges(entries);
            }

            ObservedSave.Wait(save.ReportAsync);
        }
        catch when (outer is not null)
        {
            ObservedSave.Wait(_ => UndoAsync(outer));
            throw;
        }

        outer?.ReleaseSavepoint(Savepoint);
        own?.Commit();
        return rows;
    }

    private async Task<int> SaveAsync(ObservedSave save, IList<IUpdateEntry> entries, CancellationToken cancellationToken)
    {
        await save.PrepareAsync(cancellationToken);
        var outer = Facade.AutoSavepointsEnabled ? Facade.CurrentTransaction : null;
        await using var own =
            StorageSession.IsInTransaction(current.Context) ? null : await Facade.BeginTransactionAsync(cancellationToken);
        await (outer?.CreateSavepointAsync(Savepoint, cancellationToken) ?? Task.CompletedTask);
        int rows;
        try
        {
            using (new NoSavepoints(Facade))
            {
                rows = await base.SaveChangesAsync(entries, cancellationToken);
            }

            await save.ReportAsync(cancellationToken);
        }
        catch when (outer is not null)
        {
            await UndoAsync(outer);
            throw;
        }

        await (outer?.ReleaseSavepointAsync(Savepoint, CancellationToken.None) ?? Task.CompletedTask);
        await (own?.CommitAsync(cancellationToken) ?? Task.CompletedTask);
        return rows;
    }

    private static async Task UndoAsync(IDbContextTransaction transaction)
    {
        try
        {
            await transaction.RollbackToSavepointAsync(Savepoint);
            await transaction.ReleaseSavepointAsync(Savepoint);
        }
        catch (Exception error) when (error is System.Data.Common.DbException or InvalidOperationException)
        {
            // The whole transaction is gone, and the first error says why.
        }
    }

    /// <summary>Spares EF a savepoint of its own, which would cover only its part of the save.</summary>
    private sealed class NoSavepoints : IDisposable
    {
        private readonly DatabaseFacade _facade;
        private readonly bool _before;

        public NoSavepoints(DatabaseFacade facade) =>
            (_facade, _before, facade.AutoSavepointsEnabled) = (facade, facade.AutoSavepointsEnabled, false);

        public void Dispose() => _facade.AutoSavepointsEnabled = _before;
    }

    /// <summary>
    /// Under <see cref="AutoTransactionBehavior.Never"/> a save runs in no strategy, and a retrying one would then refuse
    /// the observers' queries for being in a transaction. Inside another strategy this one does nothing.
    /// </summary>
    private sealed class OneAttempt(DbContext context) : ExecutionStrategy(context, maxRetryCount: 0, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => false;
    }
}

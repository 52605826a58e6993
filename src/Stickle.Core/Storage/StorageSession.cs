using System.Data.Common;
using System.Globalization;
using System.Text;
using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Stickle.Storage;

/// <summary>
/// Runs Stickle's own SQL on the connection of one of the app's contexts, so data sources, password providers and
/// connection interceptors all apply. It goes past EF's execution strategy: each caller decides what to try again.
/// </summary>
internal sealed class StorageSession : IAsyncDisposable
{
    private static readonly CompositeFormat Placeholder = CompositeFormat.Parse("@stickle{0}");

    private readonly IAsyncDisposable? _owner;
    private DbTransaction? _own;

    private StorageSession(StorageProvider provider, DbContext context, IAsyncDisposable? owner)
    {
        (Provider, Context, _owner) = (provider, context, owner);
        Connection = context.Database.GetDbConnection();
        TimeoutSeconds = context.Database.GetCommandTimeout();
    }

    public StorageProvider Provider { get; }

    public Tables Tables => Provider.Tables;

    public DbContext Context { get; }

    public DbConnection Connection { get; }

    public DbTransaction? Transaction => _own ?? Context.Database.CurrentTransaction?.GetDbTransaction();

    /// <summary>How long a command may run: zero for no limit, null for the driver's default.</summary>
    public int? TimeoutSeconds { get; set; }

    /// <summary>Opens the context's connection. <paramref name="owner"/> is disposed with the session.</summary>
    public static async Task<StorageSession> OpenAsync(
        StorageProvider provider, DbContext context, IAsyncDisposable? owner, CancellationToken cancellationToken)
    {
        provider.Prepare(context.Database.GetDbConnection());
        await context.GetService<IRelationalConnection>().OpenAsync(cancellationToken);
        return new(provider, context, owner);
    }

    /// <summary>Whether the app has a transaction open on this context, of EF's or an ambient one.</summary>
    public static bool IsInTransaction(DbContext context) =>
        context.Database.CurrentTransaction is not null || context.Database.GetEnlistedTransaction() is not null
        || System.Transactions.Transaction.Current is not null;

    /// <summary>Runs the work whole or not at all: in a transaction, or behind a savepoint where one is already open.</summary>
    public Task<T> AtomicallyAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken) => ExplainedAsync(
        _own is not null || IsInTransaction(Context)
            ? BehindSavepointAsync(work, cancellationToken)
            : InTransactionAsync(work, cancellationToken));

    private async Task<T> InTransactionAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken)
    {
        await using var transaction = await Connection.BeginTransactionAsync(cancellationToken);
        _own = transaction;
        try
        {
            await Provider.BeginAsync(this, cancellationToken);
            var result = await work();

            // Not cancellable: the caller must learn whether it was stored.
            await transaction.CommitAsync(CancellationToken.None);
            return result;
        }
        finally
        {
            _own = null;
        }
    }

    public Task AtomicallyAsync(Func<Task> work, CancellationToken cancellationToken) => AtomicallyAsync(
        async () =>
        {
            await work();
            return true;
        },
        cancellationToken);

    public DbCommand CreateCommand(Sql sql)
    {
        var command = Connection.CreateCommand();
        (command.CommandText, var values) = sql.Render(Placeholder);
        command.Transaction = Transaction;
        command.CommandTimeout = TimeoutSeconds ?? command.CommandTimeout;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = string.Format(CultureInfo.InvariantCulture, Placeholder, index);
            parameter.Value = value is null ? DBNull.Value : Provider.ToParameter(value);
            command.Parameters.Add(parameter);
        }

        return command;
    }

    public async Task<int> ExecuteAsync(Sql sql, CancellationToken cancellationToken)
    {
        await using var command = CreateCommand(sql);
        return await ExplainedAsync(command.ExecuteNonQueryAsync(cancellationToken));
    }

    /// <summary>The first value of the result, as a whole number. A boolean is 1 or 0, and null is 0.</summary>
    public async Task<long> NumberAsync(Sql sql, CancellationToken cancellationToken)
    {
        await using var command = CreateCommand(sql);
        var value = await command.ExecuteScalarAsync(cancellationToken);
        return value is DBNull ? 0 : Convert.ToInt64(value, CultureInfo.InvariantCulture);
    }

    public async Task<List<T>> QueryAsync<T>(Sql sql, Func<DbDataReader, T> read, CancellationToken cancellationToken)
    {
        await using var command = CreateCommand(sql);
        await using var reader = await command.ExecuteReaderAsync(cancellationToken);
        var rows = new List<T>();
        while (await reader.ReadAsync(cancellationToken))
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public async ValueTask DisposeAsync()
    {
        await Context.Database.CloseConnectionAsync();
        if (_owner is not null)
        {
            await _owner.DisposeAsync();
        }
    }

    private async Task<T> ExplainedAsync<T>(Task<T> work)
    {
        try
        {
            return await work;
        }
        catch (DbException error) when (Provider.Explain(error, Connection) is { } explained)
        {
            throw explained;
        }
    }

    private async Task<T> BehindSavepointAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken)
    {
        await ExecuteAsync($"SAVEPOINT stickle", cancellationToken);
        try
        {
            var result = await work();
            await ExecuteAsync($"RELEASE SAVEPOINT stickle", CancellationToken.None);
            return result;
        }
        catch
        {
            try
            {
                await ExecuteAsync($"ROLLBACK TO SAVEPOINT stickle; RELEASE SAVEPOINT stickle", CancellationToken.None);
            }
            catch (Exception error) when (error is DbException or InvalidOperationException)
            {
                // The whole transaction is gone, and the first error says why.
            }

            throw;
        }
    }
}

using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Schema;

/// <summary>
/// Gets the database ready, once: at start-up, or at first use where that comes sooner, as in code that seeds data
/// before the host runs.
/// </summary>
internal sealed class SchemaGate(StickleRuntime runtime) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1, 1);
    private volatile DatabaseSettings? _settings;

    /// <summary>The database's settings, once its schema is known to be current.</summary>
    /// <param name="caller">
    /// The context that asks, if any. Inside its transaction the work is done there, since a second connection would
    /// wait for it on SQLite, and is not remembered, since it may yet roll back.
    /// </param>
    /// <param name="cancellationToken">Stops waiting.</param>
    public async ValueTask<DatabaseSettings> ReadyAsync(DbContext? caller, CancellationToken cancellationToken)
    {
        if (_settings is { } settings)
        {
            return settings;
        }

        if (caller is not null && StorageSession.IsInTransaction(caller))
        {
            await using var borrowed = await StorageSession.OpenAsync(runtime.Storage, caller, owner: null, cancellationToken);
            return await PrepareAsync(borrowed, cancellationToken);
        }

        await _turn.WaitAsync(cancellationToken);
        try
        {
            if (_settings is { } prepared)
            {
                return prepared;
            }

            await using var session = runtime.Options.AutoMigrate
                ? await CreateAndConnectAsync(cancellationToken)
                : await runtime.ConnectAsync(cancellationToken);
            return _settings = await PrepareAsync(session, cancellationToken);
        }
        catch (DbException error)
        {
            await using var scope = runtime.CreateScope();
            if (runtime.Storage.Explain(error, runtime.ContextOf(scope.ServiceProvider).Database.GetDbConnection()) is { } explained)
            {
                throw explained;
            }

            throw;
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>For building queries, which is synchronous. It blocks only before the host has started.</summary>
    public DatabaseSettings Ready(DbContext? caller) =>
        _settings ?? Blocking.Wait(() => ReadyAsync(caller, CancellationToken.None).AsTask());

    /// <summary>
    /// Applies pending migrations whatever <see cref="StickleOptions.AutoMigrate"/> says, and returns their names.
    /// </summary>
    public async Task<IReadOnlyList<string>> MigrateAsync(CancellationToken cancellationToken)
    {
        await using var session = await CreateAndConnectAsync(cancellationToken);
        return await new Migrator(runtime.Storage).ApplyAsync(session, cancellationToken);
    }

    /// <summary>
    /// Brings the schema up to date, or checks that it is, and returns the stored settings. It asks nothing of the
    /// app's models or zone, which suits the commands that look after a database.
    /// </summary>
    public async Task<DatabaseSettings> OpenAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var migrator = new Migrator(runtime.Storage);
        if (runtime.Options.AutoMigrate)
        {
            await migrator.ApplyAsync(session, cancellationToken);
        }
        else if (await migrator.PendingAsync(session, cancellationToken) is [_, ..] pending)
        {
            throw new InvalidOperationException(
                $"The database lacks Stickle's migration {string.Join(", ", pending)}, and Stickle:AutoMigrate is off. " +
                "Run 'dotnet stickle migrate', or the SQL that 'dotnet stickle migrate --script' prints.");
        }

        await runtime.Storage.InspectAsync(session, cancellationToken);
        if (await DatabaseSettings.LoadAsync(session, cancellationToken) is { } stored)
        {
            return stored;
        }

        var first = DatabaseSettings.Default.With(runtime.Options);
        await session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.Settings} (id, time_zone, session_gap)
            VALUES (1, {first.Calendar.Name}, {first.SessionGapMicroseconds}) ON CONFLICT DO NOTHING
            """,
            cancellationToken);
        return (await DatabaseSettings.LoadAsync(session, cancellationToken))!;
    }

    /// <summary>Takes up settings just read from the database, where a rebuild or retention may have changed them.</summary>
    public void Observe(DatabaseSettings settings)
    {
        if (_settings is { } known && known != settings)
        {
            _settings = settings;
        }
    }

    /// <summary>The database was deleted, so the next use prepares it again.</summary>
    public void Forget() => _settings = null;

    public void Dispose() => _turn.Dispose();

    private async Task<DatabaseSettings> PrepareAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var settings = await OpenAsync(session, cancellationToken);
        settings.ThrowIfOtherThan(runtime.Options);
        await ModelRegistry.RegisterAsync(
            session,
            runtime.Models.All.SelectMany(model => new StoredModel[] { model, model.Anonymous }),
            cancellationToken);
        return settings;
    }

    private async Task<StorageSession> CreateAndConnectAsync(CancellationToken cancellationToken)
    {
        await using (var scope = runtime.CreateScope())
        {
            var creator = runtime.ContextOf(scope.ServiceProvider).GetService<IRelationalDatabaseCreator>();
            try
            {
                if (!await creator.ExistsAsync(cancellationToken))
                {
                    await creator.CreateAsync(cancellationToken);
                }
            }
            catch (DbException)
            {
                // Another instance may have created it in between.
                if (!await creator.ExistsAsync(cancellationToken))
                {
                    throw;
                }
            }
        }

        return await runtime.ConnectAsync(cancellationToken);
    }
}

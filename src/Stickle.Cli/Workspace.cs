using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Cli.Alone;
using Stickle.Cli.Shell;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Storage;

namespace Stickle.Cli;

/// <summary>What a command works with: the services of an app, or those of a database alone.</summary>
internal sealed class Workspace(IServiceProvider services, Terminal terminal, string? modelName, DatabaseAddress? alone)
{
    public StickleRuntime Runtime { get; } = services.GetRequiredService<StickleRuntime>();

    public Terminal Terminal => terminal;

    public bool IsAlone => alone is not null;

    /// <summary>What <c>--model</c> says, if anything.</summary>
    public string? ModelName => modelName;

    /// <summary>The app's only model, or else <c>user</c>, if there is one.</summary>
    public StickleModel? DefaultModel => Runtime.Models.All is [var only] ? only : Runtime.Models.All.FirstOrDefault(IsUser);

    public StickleModel Model => modelName is not null ? Runtime.Models.Named(modelName) : DefaultModel ?? throw NoDefaultModel();

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    /// <summary>For a command that would find nothing in a new database, so that a misspelt name does not create one.</summary>
    public async Task RequireDatabaseAsync(CancellationToken cancellationToken)
    {
        await using var session = await ConnectIfCreatedAsync(cancellationToken) ?? throw new StickleInputException(alone is null
            ? "The app's database does not exist, or has none of Stickle's tables. Run the app once, or 'dotnet stickle migrate'."
            : $"{alone} does not exist, or has none of Stickle's tables. Check --database, or import a file first.");

        // It may be the database of an app, which would refuse to start on a newer schema than its own.
        Runtime.Options.AutoMigrate &= alone is null;
    }

    /// <summary>For a command that uses the models. The built-in ones would find none of the facts of an app.</summary>
    public async Task RequireOwnModelsAsync(CancellationToken cancellationToken)
    {
        await using var session = alone is null ? null : await ConnectIfCreatedAsync(cancellationToken);
        var stored = session is null ? [] : await ModelRegistry.ReadAsync(session, name: null, cancellationToken);
        if (stored.Find(model => !model.IsAnonymous && !Runtime.Models.All.Any(own => IsSame(own, model))) is { } other)
        {
            throw new StickleInputException(
                $"{alone} belongs to an app: its model '{other.Name}' is not the tool's own user or company, with text keys. " +
                "Run this command in the app's folder, or with --project in place of --database.");
        }
    }

    /// <summary>Null until the first use of the database has fixed them. Asking changes nothing.</summary>
    public async Task<DatabaseSettings?> StoredSettingsAsync(CancellationToken cancellationToken)
    {
        await using var session = await ConnectIfCreatedAsync(cancellationToken);
        return session is null ? null : await DatabaseSettings.LoadAsync(session, cancellationToken);
    }

    private static bool IsSame(StoredModel own, StoredModel stored) => (own.Id, own.KeyType) == (stored.Id, stored.KeyType);

    private static bool IsUser(StickleModel model) => model.Name == "user";

    private StickleInputException NoDefaultModel() => new(Runtime.Models.All is []
        ? "The app has no models. Mark an entity of its DbContext with IStickleEntity."
        : $"Say which model with --model: {string.Join(", ", Runtime.Models.All.Select(model => model.Name))}.");

    private async Task<StorageSession?> ConnectIfCreatedAsync(CancellationToken cancellationToken)
    {
        await using (var scope = Runtime.CreateScope())
        {
            var creator = Runtime.ContextOf(scope.ServiceProvider).GetService<IRelationalDatabaseCreator>();
            if (!await creator.ExistsAsync(cancellationToken))
            {
                return null;
            }
        }

        await using (var probe = await Runtime.ConnectAsync(cancellationToken))
        {
            if (await probe.NumberAsync(Runtime.Storage.HasSchema, cancellationToken) == 0)
            {
                return null;
            }
        }

        return await Runtime.ConnectAsync(cancellationToken);
    }
}

using System.Transactions;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Groups;
using Stickle.Models;
using Stickle.Operations;
using Stickle.Schema;
using Stickle.Segments;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Hosting;

/// <summary>How an app's scope yields its context.</summary>
internal sealed record ContextSource(Type Type, Func<IServiceProvider, DbContext> Resolve);

/// <summary>What every part of Stickle needs to know of one app: its options, clock, database and models.</summary>
internal sealed class StickleRuntime : IDisposable
{
    private readonly ContextSource _context;
    private readonly Lazy<(StorageProvider Storage, ModelCatalog Models)> _database;
    private readonly Lazy<GroupCatalog> _groups;

    public StickleRuntime(
        IServiceProvider services,
        ContextSource context,
        IEnumerable<StorageProvider> providers,
        StickleOptions options,
        TimeProvider clock)
    {
        (Services, _context, Options, Clock) = (services, context, options, clock);
        _database = new(() => Inspect(providers), LazyThreadSafetyMode.PublicationOnly);
        _groups = new(() => new(Models, [.. services.GetServices<ModelSetting>()]), LazyThreadSafetyMode.PublicationOnly);
        Schema = new(this);
        SegmentNames = new(this);
    }

    /// <summary>The app's root provider.</summary>
    public IServiceProvider Services { get; }

    public StickleOptions Options { get; }

    public TimeProvider Clock { get; }

    public Instant Now => Instant.From(Clock.GetUtcNow());

    public StorageProvider Storage => _database.Value.Storage;

    public ModelCatalog Models => _database.Value.Models;

    public GroupCatalog Groups => _groups.Value;

    public SchemaGate Schema { get; }

    public StickleTelemetry Telemetry => field ??= Services.GetRequiredService<StickleTelemetry>();

    public SegmentNames SegmentNames { get; }

    public AsyncServiceScope CreateScope() => Services.CreateAsyncScope();

    public DbContext ContextOf(IServiceProvider scope) => _context.Resolve(scope);

    /// <summary>A session of Stickle's own on a database whose schema is ready.</summary>
    public async Task<StorageSession> OpenAsync(CancellationToken cancellationToken)
    {
        await Schema.ReadyAsync(caller: null, cancellationToken);
        return await ConnectAsync(cancellationToken);
    }

    /// <summary>A session of Stickle's own, in a new scope, whatever the state of the schema.</summary>
    public async Task<StorageSession> ConnectAsync(CancellationToken cancellationToken)
    {
        var scope = CreateScope();
        try
        {
            return await StorageSession.OpenAsync(Storage, ContextOf(scope.ServiceProvider), scope, cancellationToken);
        }
        catch
        {
            await scope.DisposeAsync();
            throw;
        }
    }

    /// <summary>Keeps work that has a connection of its own out of the caller's <see cref="TransactionScope"/>.</summary>
    public static TransactionScope OutsideAmbientTransaction() =>
        new(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);

    public void Dispose() => Schema.Dispose();

    private (StorageProvider, ModelCatalog) Inspect(IEnumerable<StorageProvider> providers)
    {
        using var scope = Services.CreateScope();
        var context = ContextOf(scope.ServiceProvider);
        if (StickleOptionsExtension.RuntimeOf(context) is null)
        {
            throw new InvalidOperationException(
                $"{_context.Type.Name} does not take its options from dependency injection. "
                    + $"Register it with AddDbContext, and give "
                    + $"it a constructor that passes DbContextOptions<{_context.Type.Name}> to its base.");
        }

        var name = context.Database.ProviderName;
        var storage =
            providers.FirstOrDefault(provider => provider.EfProviderName == name)
            ?? throw new InvalidOperationException(
                $"Stickle runs on SQLite and PostgreSQL, but {_context.Type.Name} uses {name}. "
                    + $"Configure it with UseSqlite or UseNpgsql.");
        return (storage, new(context.Model));
    }
}

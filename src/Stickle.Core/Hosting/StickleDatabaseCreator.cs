using Microsoft.EntityFrameworkCore.Storage;
using Stickle.Storage;

namespace Stickle.Hosting;

/// <summary>
/// Keeps <c>EnsureCreated()</c> working after Stickle's migration: it creates nothing once it sees a table, so it
/// must not see Stickle's. All else is left to the provider's own creator.
/// </summary>
internal sealed class StickleDatabaseCreator(RelationalDatabaseCreatorDependencies dependencies, IRelationalDatabaseCreator inner)
    : RelationalDatabaseCreator(dependencies)
{
    private StickleRuntime Runtime => StickleOptionsExtension.RuntimeOf(Dependencies.CurrentContext.Context)!;

    public override bool HasTables() => Blocking.Wait(() => HasTablesAsync(CancellationToken.None));

    public override async Task<bool> HasTablesAsync(CancellationToken cancellationToken = default)
    {
        await using var session = await StorageSession.OpenAsync(
            Runtime.Storage,
            Dependencies.CurrentContext.Context,
            null,
            cancellationToken);
        return await session.NumberAsync(Runtime.Storage.HasAppTables, cancellationToken) != 0;
    }

    public override bool Exists() => inner.Exists();

    public override Task<bool> ExistsAsync(CancellationToken cancellationToken = default) => inner.ExistsAsync(cancellationToken);

    public override void Create() => inner.Create();

    public override Task CreateAsync(CancellationToken cancellationToken = default) => inner.CreateAsync(cancellationToken);

    public override void CreateTables() => inner.CreateTables();

    public override Task CreateTablesAsync(CancellationToken cancellationToken = default) =>
        inner.CreateTablesAsync(cancellationToken);

    public override void Delete()
    {
        inner.Delete();
        Forget();
    }

    public override async Task DeleteAsync(CancellationToken cancellationToken = default)
    {
        await inner.DeleteAsync(cancellationToken);
        Forget();
    }

    private void Forget()
    {
        Runtime.Schema.Forget();
        Runtime.SegmentNames.Forget();
    }
}

using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Stickle.Querying;
using Stickle.Saving;
using Stickle.Segments;

namespace Stickle.Hosting;

/// <summary>
/// Attaches Stickle to the app's context. It adds no entity to the EF model, which is why the app's migrations,
/// naming conventions and compiled models never meet Stickle's tables.
/// </summary>
internal sealed class StickleOptionsExtension(StickleRuntime runtime) : IDbContextOptionsExtension
{
    private readonly StickleRuntime _runtime = runtime;

    public DbContextOptionsExtensionInfo Info => new ExtensionInfo(this);

    public static StickleRuntime? RuntimeOf(DbContext context) =>
        context.GetService<IDbContextOptions>().FindExtension<StickleOptionsExtension>()?._runtime;

    public void ApplyServices(IServiceCollection services)
    {
        QueryOwners.Register(services);
        services.Replace(ServiceDescriptor.Scoped<IDatabaseCreator, StickleDatabaseCreator>());
        services.Replace(ServiceDescriptor.Scoped<IDatabase, ObservedDatabase>());
        services.Replace(ServiceDescriptor.Singleton<IRelationalTransactionFactory, ObservedTransaction.Factory>());
        services.TryAddEnumerable(ServiceDescriptor.Scoped<IConventionSetPlugin, QueryFilterNaming>());
        services.TryAddEnumerable(ServiceDescriptor.Singleton<IInterceptor, JoinedKeys>());
    }

    public void Validate(IDbContextOptions options)
    {
    }

    // The runtime is no part of the identity, so that the hosts of a test suite share EF's internal services.
    private sealed class ExtensionInfo(IDbContextOptionsExtension extension) : DbContextOptionsExtensionInfo(extension)
    {
        public override bool IsDatabaseProvider => false;

        public override string LogFragment => "using Stickle ";

        public override int GetServiceProviderHashCode() => 0;

        public override bool ShouldUseSameServiceProvider(DbContextOptionsExtensionInfo other) => other is ExtensionInfo;

        public override void PopulateDebugInfo(IDictionary<string, string> debugInfo) => debugInfo["Stickle"] = "1";
    }
}

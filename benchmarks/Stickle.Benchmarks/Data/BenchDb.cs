using Microsoft.Extensions.Hosting;

namespace Stickle.Benchmarks;

internal sealed class User : IStickleEntity
{
    public long Id { get; set; }

    public string Plan { get; set; } = "";
}

/// <summary>The app that is measured.</summary>
internal sealed class BenchDb(DbContextOptions<BenchDb> options) : DbContext(options)
{
    public DbSet<User> Users => Set<User>();

    /// <summary>A host that is not yet started, and has no workers unless <paramref name="services"/> turns them on.</summary>
    public static IHost Host(string connectionString, Action<IServiceCollection>? services = null)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddDbContext<BenchDb>(options => Use(options, connectionString));
        builder.Services.AddStickle<BenchDb>(options => options.RunWorkers = false);
        services?.Invoke(builder.Services);
        return builder.Build();
    }

    public static void Use(DbContextOptionsBuilder options, string connectionString) =>
        _ = connectionString.StartsWith(SqliteDatabase.Prefix, StringComparison.Ordinal)
            ? options.UseSqlite(connectionString)
            : options.UseNpgsql(connectionString, npgsql => npgsql.CommandTimeout(0));

    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<User>(user =>
    {
        user.ToTable("users");
        user.Property(row => row.Id).HasColumnName("id");
        user.Property(row => row.Plan).HasColumnName("plan");
    });
}

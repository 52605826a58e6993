using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;
using Npgsql;

namespace Stickle.Hybridly.Tests;

public enum Condition
{
    BrandNew,
    Used,
}

public sealed class Item
{
    public int Id { get; set; }

    public string Tenant { get; set; } = "ours";

    public string? Name { get; set; }

    public int? Stock { get; set; }

    public decimal Price { get; set; }

    public Condition? Condition { get; set; }

    public bool? Listed { get; set; }

    public DateTime? AddedAt { get; set; }

    public Guid Code { get; set; }

    public bool Deleted { get; set; }
}

/// <summary>A time in each form that it is commonly stored in.</summary>
public sealed class Delivery
{
    public int Id { get; set; }

    public DateTimeOffset? Instant { get; set; }

    public DateTimeOffset? Packed { get; set; }

    public DateTimeOffset Written { get; set; }

    public DateTimeOffset? Converted { get; set; }

    public DateTime? Zoneless { get; set; }

    public DateOnly? Day { get; set; }

    public TimeOnly? Clock { get; set; }

    public TimeSpan? Delay { get; set; }
}

public sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Item> Items => Set<Item>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var item = modelBuilder.Entity<Item>()
            .HasQueryFilter("Tenant", item => item.Tenant == "ours").HasQueryFilter("Deleted", item => !item.Deleted);
        item.Property(item => item.Id).ValueGeneratedNever();

        // As on most servers, where it orders text unlike SQLite.
        item.Property(item => item.Name).UseCollation(Database.IsNpgsql() ? "en-x-icu" : null);

        var delivery = modelBuilder.Entity<Delivery>();
        delivery.Property(row => row.Converted).HasConversion(time => time!.Value.UtcTicks, ticks => new(ticks, TimeSpan.Zero));
        if (Database.IsNpgsql())
        {
            delivery.Property(row => row.Zoneless).HasColumnType("timestamp without time zone");
        }
        else
        {
            delivery.Property(row => row.Packed).HasConversion<DateTimeOffsetToBinaryConverter>();
            delivery.Property(row => row.Written).HasConversion<string>();
        }
    }
}

/// <summary>A database of each kind, for the tests of one collection, which run one at a time.</summary>
public sealed class Shop : IAsyncLifetime
{
    private readonly string _name = $"stickle_hybridly_{Guid.NewGuid():N}";

    private string File => Path.Combine(Path.GetTempPath(), _name + ".db");

    public async Task InitializeAsync()
    {
        foreach (var kind in Enum.GetValues<Db>())
        {
            await using var db = Open(kind);
            await db.Database.EnsureCreatedAsync();
        }
    }

    public ShopDb Open(Db kind) => new(kind == Db.Sqlite
        ? new DbContextOptionsBuilder<ShopDb>().UseSqlite($"Data Source={File}").Options
        : new DbContextOptionsBuilder<ShopDb>().UseNpgsql(new NpgsqlConnectionStringBuilder(
            Environment.GetEnvironmentVariable("STICKLE_TEST_POSTGRES") ?? throw new InvalidOperationException(
                "These tests need PostgreSQL. Run them with scripts/test, or set STICKLE_TEST_POSTGRES."))
        {
            Database = _name,
            CommandTimeout = 120,
        }.ConnectionString).Options);

    /// <summary>Starts a site whose database has just these items.</summary>
    public async Task<Site> StartAsync(Db kind, IEnumerable<Item> items, Action<WebApplication> map)
    {
        await using var db = Open(kind);
        await db.Items.IgnoreQueryFilters().ExecuteDeleteAsync();
        db.AddRange(items);
        await db.SaveChangesAsync();
        return await Site.StartAsync(map, services => services.AddScoped(_ => Open(kind)));
    }

    public async Task DisposeAsync()
    {
        await using var db = Open(Db.Postgres);
        await db.Database.EnsureDeletedAsync();
        SqliteConnection.ClearAllPools();
        System.IO.File.Delete(File);
    }
}

[CollectionDefinition(nameof(Shop))]
public sealed class ShopTests : ICollectionFixture<Shop>;

namespace Stickle.Soak;

internal sealed class User : IStickleEntity
{
    public int Id { get; set; }

    [StickleTracked]
    public string Plan { get; set; } = "free";

    public int CompanyId { get; set; }

    public Company? Company { get; set; }
}

internal sealed class Company : IStickleEntity
{
    public int Id { get; set; }
}

internal sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public const int UserCount = 300;
    public const int CompanyCount = 30;

    public DbSet<User> Users => Set<User>();

    public DbSet<Company> Companies => Set<Company>();
}

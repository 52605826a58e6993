namespace Stickle.Tests.Examples;

public class User : IStickleEntity
{
    public int Id { get; set; }

    public DateTime CreatedAt { get; set; } = TestApp.Noon.UtcDateTime.AddYears(-1);

    public DateTime? LastLoginAt { get; set; }

    public DateTime? EmailVerifiedAt { get; set; }

    public DateTime? TrialEndsAt { get; set; }

    public string Plan { get; set; } = "free";

    public string Status { get; set; } = "none";
}

public class Company : IStickleEntity
{
    public int Id { get; set; }

    public int EmployeeCount { get; set; }

    public string Industry { get; set; } = "";
}

public class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<User> Users => Set<User>();

    public DbSet<Company> Companies => Set<Company>();
}

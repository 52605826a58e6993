namespace Stickle.Tests;

public class User : IStickleEntity
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string Plan { get; set; } = "free";

    public int? CompanyId { get; set; }

    public Company? Company { get; set; }
}

public class Company : IStickleEntity
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public List<User> Users { get; } = [];
}

/// <summary>The app that most tests use.</summary>
public class AppDb(DbContextOptions<AppDb> options) : DbContext(options)
{
    public DbSet<User> Users => Set<User>();

    public DbSet<Company> Companies => Set<Company>();
}

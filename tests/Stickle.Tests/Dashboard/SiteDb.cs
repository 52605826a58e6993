namespace Stickle.Tests.Dashboard;

public class Person : IStickleEntity
{
    public const string Secret = "a column that must never be sent";

    public required string Id { get; set; }

    public string FirstName { get; set; } = "";

    public string LastName { get; set; } = "";

    public string PasswordHash { get; set; } = Secret;

    [StickleTracked(Format = StickleFormat.Currency)]
    public decimal Spend { get; set; }

    public int? TeamId { get; set; }

    public Team? Team { get; set; }
}

public class Team : IStickleEntity
{
    public int Id { get; set; }

    public string Name { get; set; } = Person.Secret;
}

public class Gadget : IStickleEntity
{
    public Guid Id { get; set; }
}

/// <summary>Its explanation reads a column that is not tracked.</summary>
public sealed class Guarded : Segment<Person>
{
    public override IQueryable<Person> Build(IQueryable<Person> people) =>
        people.Where(person => person.PasswordHash != "").StickleWhere(Filter.Number("spend").GreaterThan(15));
}

public class SiteDb(DbContextOptions<SiteDb> options) : DbContext(options)
{
    public static string[] Keys { get; } = ["ann", "a b/c?", "segments", "Ωμέγα 東京", "50%2F", "..", "-"];

    public static Guid[] Serials { get; } = [.. "f0a391".Select(digit => Guid.Parse(new string(digit, 31) + "1"))];

    public DbSet<Person> People => Set<Person>();

    public DbSet<Team> Teams => Set<Team>();

    public DbSet<Gadget> Gadgets => Set<Gadget>();

    /// <summary>The people spend 0, 10, 20 and so on, and the first three are in the team 1.</summary>
    public Task SeedAsync()
    {
        var team = new Team { Id = 1 };
        AddRange(Keys.Select((key, n) =>
            new Person { Id = key, FirstName = "Person", LastName = $"{n}", Spend = 10 * n, Team = n < 3 ? team : null }));
        AddRange(Serials.Select(id => new Gadget { Id = id }));
        return SaveChangesAsync();
    }
}

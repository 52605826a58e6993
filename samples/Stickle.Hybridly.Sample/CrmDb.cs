namespace Crm;

public enum Stage
{
    Lead,
    Customer,
}

public sealed class Contact
{
    public int Id { get; set; }

    public required string Team { get; set; }

    public required string Name { get; set; }

    public Stage Stage { get; set; }

    public int? Score { get; set; }

    public DateTime? ArchivedAt { get; set; }
}

public sealed class CrmDb(DbContextOptions<CrmDb> options, IHttpContextAccessor accessor) : DbContext(options)
{
    public DbSet<Contact> Contacts => Set<Contact>();

    private string? Team => accessor.HttpContext?.User.Identity?.Name;

    public async Task SeedAsync()
    {
        if (await Database.EnsureCreatedAsync())
        {
            string[] teams = ["north", "south"];
            string[] names = ["Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Ginkgo", "Hazel", "Ironwood", "Redwood"];
            Contacts.AddRange(teams.SelectMany(team => names.Select((name, index) => new Contact
            {
                Team = team,
                Name = name,
                Stage = index < 4 ? Stage.Customer : Stage.Lead,
                Score = index % 3 == 0 ? null : index % 3 * 10,
            })));
            await SaveChangesAsync();
        }
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Contact>()
        .HasQueryFilter("Team", contact => contact.Team == Team)
        .HasQueryFilter("Archived", contact => contact.ArchivedAt == null);
}

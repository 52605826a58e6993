namespace Stickle.Tests.Groups;

/// <summary>
/// Three types of key, and every kind of membership: people in teams, teams in orgs, and people in orgs by seats.
/// </summary>
public class OrgDb(DbContextOptions<OrgDb> options) : DbContext(options)
{
    public DbSet<Person> People => Set<Person>();

    public DbSet<Team> Teams => Set<Team>();

    public DbSet<Org> Orgs => Set<Org>();

    public DbSet<Seat> Seats => Set<Seat>();

    public static void Configure(StickleBuilder stickle) =>
        stickle.Model<Person>(person => person.BelongsTo<Org, Seat>(seat => seat.PersonId, seat => seat.Org));

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Person>().HasQueryFilter(person => person.State != "{gone}");

    public class Person : IStickleEntity
    {
        public required string Id { get; set; }

        public string State { get; set; } = "";

        public int? TeamId { get; set; }

        public Team? Team { get; set; }

        public List<Seat> Seats { get; } = [];
    }

    public class Team : IStickleEntity
    {
        public int Id { get; set; }

        public Guid? OrgId { get; set; }

        public Org? Org { get; set; }
    }

    public class Org : IStickleEntity
    {
        public Guid Id { get; set; }

        public int Number { get; set; }

        public static Guid KeyOf(int number) => new(number, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xAB);
    }

    public class Seat
    {
        public int Id { get; set; }

        public required string PersonId { get; set; }

        public Guid OrgId { get; set; }

        public Org? Org { get; set; }
    }
}

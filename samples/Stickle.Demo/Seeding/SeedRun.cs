namespace Demo.Seeding;

/// <summary>Written last, so a database without one was left half seeded.</summary>
public class SeedRun
{
    public int Id { get; set; }
    public DateTime At { get; set; }

    /// <summary>The SQL that created the app's tables. The demo has no migrations: it starts over when that changes.</summary>
    public required string Schema { get; set; }
}

using System.ComponentModel.DataAnnotations;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Stickle.Tests.Refine;

public enum Contract
{
    FullTime,
    [Display(Name = "Part-time")]
    PartTime,
    Intern,
}

public class Employee
{
    public int Id { get; set; }
    public int TenantId { get; set; } = 1;
    public string? Name { get; set; }
    public Contract Contract { get; set; }
    public Contract? FormerContract { get; set; }
    public int? StartYear { get; set; }
    public decimal? Salary { get; set; }
    public float Rating { get; set; }
    public bool? Remote { get; set; }
    public DateOnly? ReviewOn { get; set; }
    public int? BranchId { get; set; }
    public Branch? Branch { get; set; }
    public int? ManagerId { get; set; }
    public Employee? Manager { get; set; }
    public List<Event> Events { get; } = [];
    public List<Skill> Skills { get; } = [];

    // One instant, stored in five ways. The last is on the clock of Chicago, which is so many minutes from UTC.
    public DateTime? ClockedIn { get; set; }
    public DateTimeOffset? SeenAt { get; set; }
    public DateTimeOffset? PackedAt { get; set; }
    public long? Stamp { get; set; }
    public DateTime? WallClock { get; set; }
    public int OffsetMinutes { get; set; } = -360;
}

public class Branch : RefineConditions.IPlace
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public int Floors { get; set; }
    public double Latitude { get; set; }
    public double Longitude { get; set; }
    public List<Employee> Employees { get; } = [];
}

public class Event
{
    public int Id { get; set; }
    public int EmployeeId { get; set; }
    public string Type { get; set; } = "";
    public DateTime CreatedAt { get; set; }
    public DateOnly HappenedOn { get; set; }
}

public class Skill
{
    public Guid Id { get; set; }
    public string Name { get; set; } = "";
}

/// <summary>An app in which Stickle tracks nothing.</summary>
public class StaffDb(DbContextOptions<StaffDb> options) : DbContext(options)
{
    public DbSet<Employee> Employees => Set<Employee>();

    public DbSet<Branch> Branches => Set<Branch>();

    protected override void OnModelCreating(ModelBuilder model)
    {
        var employee = model.Entity<Employee>();
        employee.HasMany(e => e.Skills).WithMany();
        employee.Property(e => e.FormerContract).HasConversion<string>();
        employee.Property(e => e.PackedAt).HasConversion<DateTimeOffsetToBinaryConverter>();
        if (Database.IsNpgsql())
        {
            employee.Property(e => e.WallClock).HasColumnType("timestamp without time zone");
        }
    }
}

using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Stickle.Tests.Attributes;

public enum Tier
{
    Free,
    Gold,
}

public readonly record struct Money(decimal Amount);

public class Member : IStickleEntity
{
    public int Id { get; set; }

    [StickleTracked]
    public Tier Tier { get; set; }

    [StickleTracked("ltv", Label = "Lifetime value", Description = "All that they paid", Format = StickleFormat.Currency)]
    public decimal? LifetimeValue { get; set; }

    public string? Email { get; set; }

    public List<Payment> Payments { get; } = [];

    public decimal Paid => Payments.Sum(payment => payment.Total);

    public int CountPayments() => Payments.Count;
}

public class Coach : Member
{
    [StickleTracked]
    public string? Sport { get; set; }
}

public class Payment
{
    public int Id { get; set; }

    public int MemberId { get; set; }

    public decimal Total { get; set; }

    public bool Voided { get; set; }
}

/// <summary>Every kind of column.</summary>
public class Locker : IStickleEntity
{
    public Guid Id { get; set; }

    [StickleTracked] public Tier Tier { get; set; }
    [StickleTracked] public Money? Deposit { get; set; }
    [StickleTracked] public bool Locked { get; set; }
    [StickleTracked] public double Fill { get; set; }
    [StickleTracked] public DateOnly Due { get; set; }
    [StickleTracked] public DateTime OpenedAt { get; set; }
    [StickleTracked] public List<string> Tags { get; set; } = [];
    [StickleTracked] public int Floor { get; set; }
    [StickleTracked] public int Above { get; set; }
}

public class Venue : IStickleEntity
{
    public string Id { get; set; } = "";

    [StickleTracked]
    public int Seats { get; set; }

    public bool Closed { get; set; }
}

public class ClubDb(DbContextOptions<ClubDb> options) : DbContext(options)
{
    public DbSet<Member> Members => Set<Member>();

    public DbSet<Payment> Payments => Set<Payment>();

    public DbSet<Locker> Lockers => Set<Locker>();

    public DbSet<Venue> Venues => Set<Venue>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Coach>();
        modelBuilder.Entity<Member>().Property<string?>("Source");
        modelBuilder.Entity<Payment>().HasQueryFilter(payment => !payment.Voided);
        modelBuilder.Entity<Venue>().HasQueryFilter(venue => !venue.Closed);
        var locker = modelBuilder.Entity<Locker>();
        locker.Property(each => each.Tier)
            .HasConversion(tier => tier == Tier.Gold ? "G" : "F", code => code == "G" ? Tier.Gold : 0);
        locker.Property(each => each.Deposit).HasConversion(money => money!.Value.Amount, amount => new Money(amount));
        locker.Property(each => each.Locked).HasConversion<int>();
        locker.Property(each => each.Floor).HasDefaultValue(3);
        locker.Property(each => each.Above).HasComputedColumnSql("\"Floor\" + 1", stored: true);
    }
}

/// <summary>Runs something of the test's own once, after a query that has some text.</summary>
public sealed class AfterQuery : DbCommandInterceptor
{
    private (string Text, Func<Task> Work)? _next;

    public void Once(string text, Func<Task> work) => _next = (text, work);

    public override async ValueTask<InterceptionResult> DataReaderClosingAsync(
        System.Data.Common.DbCommand command, DataReaderClosingEventData eventData, InterceptionResult result)
    {
        if (_next is var (text, work) && command.CommandText.Contains(text, StringComparison.Ordinal))
        {
            _next = null;
            await work();
        }

        return result;
    }
}

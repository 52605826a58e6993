using System.Collections.Concurrent;
using MediatR;
using Stickle.Refine;

namespace Stickle.Tests.Frozen;

/// <summary>
/// The app behind the frozen databases, with a model for each type of key. Its names are stored in them, so none may change.
/// </summary>
internal static class FrozenApp
{
    public static TestSetup Setup(TestDatabase database, Inbox inbox) => new()
    {
        Database = database,
        CreateTables = false,
        Classes = [typeof(PersonBuyers), typeof(FirmBuyers), typeof(DeviceBuyers), typeof(Mailer)],
        Options = options => options.Segments.DeliveryAttempts = 1,
        Services = services => services.AddSingleton(inbox),
        Stickle = stickle => stickle
            .Model<Person>(model => model.BelongsTo<Team>(person => person.TeamId))
            .Refine(refine => refine.AddFilter<Person>(
                "people",
                context => context.Services.GetRequiredService<FrozenDb>().Set<Person>(),
                conditions => conditions.Text(person => person.Name))),
    };

    public static Blueprint Criterion(string condition, string clause, object inputs) =>
        new BlueprintBuilder().Criterion(condition, clause, inputs).Build();
}

public sealed class FrozenDb(DbContextOptions<FrozenDb> options) : DbContext(options)
{
    public DbSet<Person> People => Set<Person>();

    public DbSet<Firm> Firms => Set<Firm>();

    public DbSet<Device> Devices => Set<Device>();

    public DbSet<Team> Teams => Set<Team>();

    /// <summary>A model's rows are named a to d.</summary>
    public Task<T> RowAsync<T>(string name)
        where T : Row => Set<T>().AsNoTracking().SingleAsync(row => row.Name == name);

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Person>().HasOne<Team>().WithMany().HasForeignKey(person => person.TeamId);
}

public abstract class Row : IStickleEntity
{
    public string Name { get; set; } = "";

    [StickleTracked]
    public decimal Score { get; set; }
}

[StickleModel("user")]
public sealed class Person : Row
{
    public string Id { get; set; } = "";

    public long? TeamId { get; set; }
}

public sealed class Firm : Row
{
    public Guid Id { get; set; }
}

public sealed class Device : Row
{
    public int Id { get; set; }
}

public sealed class Team : IStickleEntity
{
    public long Id { get; set; }
}

internal abstract class Buyers<T> : Segment<T>
    where T : Row
{
    public override IQueryable<T> Build(IQueryable<T> entities) => entities
        .Where(row => row.Name != "")
        .StickleWhere(Filter.EventCount("purchase").Count().InLast(TimeSpan.FromDays(5)).GreaterThan(0));
}

internal sealed class PersonBuyers : Buyers<Person>;

internal sealed class FirmBuyers : Buyers<Firm>;

internal sealed class DeviceBuyers : Buyers<Device>;

internal sealed class Inbox
{
    public bool IsDown { get; init; }

    public ConcurrentQueue<SegmentTransition> Heard { get; } = [];
}

internal sealed class Mailer(Inbox inbox) : INotificationHandler<EnteredSegment>, INotificationHandler<ExitedSegment>
{
    public Task Handle(EnteredSegment entered, CancellationToken cancellationToken) => HearAsync(entered);

    public Task Handle(ExitedSegment exited, CancellationToken cancellationToken) => HearAsync(exited);

    private Task HearAsync(SegmentTransition transition)
    {
        inbox.Heard.Enqueue(inbox.IsDown ? throw new InvalidOperationException("The inbox is down.") : transition);
        return Task.CompletedTask;
    }
}

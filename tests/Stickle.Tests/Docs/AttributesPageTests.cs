using MediatR;
using Stickle.Listeners;

namespace Stickle.Tests.Docs;

public class AttributesPageTests
{
    [Theory, OnBoth]
    public async Task The_code_on_the_attributes_and_listeners_pages_does_what_they_say(Db kind)
    {
        await using var app = await TestApp.StartAsync<Shop>(kind, new() { Stickle = Configure, Classes = [typeof(Upgrades)] });
        var (attributes, user) = (app.Get<IStickleAttributes>(), new User { Email = "one@example.com", LifetimeValue = 100 });
        user.Orders.Add(new() { Total = 49.90m });
        app.Db.Add(user);
        await app.Db.SaveChangesAsync();
        app.Clock.Advance(TimeSpan.FromDays(40));
        (user.Plan, user.LifetimeValue) = (Plan.Pro, 250);
        await app.Db.SaveChangesAsync();
        await app.Get<FactListeners>().IdleAsync(default);

        await attributes.RefreshAsync();

        var today = await attributes.GetAsync(user, "lifetime_value");
        var before = await attributes.GetAsync(user, "lifetime_value", asOf: "-30d");
        var growth = today?.Number - before?.Number;

        Assert.Equal(150, growth);
        Assert.Equal(1, await app.Db.Users.StickleWhere(
            Filter.Number("order_total").EqualTo(49.9m)
            & Filter.Text("email").EndsWith("example.com")
            & Tracking.TrackerTests.Times(1, "upgraded")).CountAsync());
    }

    private static void Configure(StickleBuilder stickle)
    {
        stickle.Model<User>(model => model
            .Tracked(user => user.Email)
            .Computed("order_total", user => user.Orders.Sum(order => order.Total), format: StickleFormat.Currency)
            .Describe<double>("churn_risk", description: "From the nightly model", format: StickleFormat.Percent));
    }

    public enum Plan
    {
        Free,
        Pro,
    }

    public class User : IStickleEntity
    {
        public int Id { get; set; }
        public string? Email { get; set; }
        public List<Order> Orders { get; } = [];

        [StickleTracked]
        public Plan Plan { get; set; }

        [StickleTracked(Description = "All that they have paid", Format = StickleFormat.Currency)]
        public decimal LifetimeValue { get; set; }
    }

    public class Order
    {
        public int Id { get; set; }
        public decimal Total { get; set; }
    }

    public class Shop(DbContextOptions<Shop> options) : DbContext(options)
    {
        public DbSet<User> Users => Set<User>();
    }

    public sealed class Upgrades(IStickleTracker tracker) : INotificationHandler<AttributeChanged>
    {
        public async Task Handle(AttributeChanged notification, CancellationToken cancellationToken)
        {
            if (notification is { Model: "user", Key: int id, Name: "plan", OldValue.Text: "Free", NewValue.Text: "Pro" })
            {
                await tracker.TrackAsync(StickleSubject.Of<User>(id), "upgraded", cancellationToken: cancellationToken);
            }
        }
    }
}

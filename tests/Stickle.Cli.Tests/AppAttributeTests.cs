using MediatR;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.Extensions.Hosting;

namespace Stickle.Cli.Tests;

public class AppAttributeTests
{
    [Theory, OnBoth]
    public async Task In_an_app_exports_see_fresh_attributes_and_imports_call_handlers_only_when_asked(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        var handler = new Handler<AttributeChanged>();
        desk.AppMain = () =>
        {
            var builder = Host.CreateEmptyApplicationBuilder(null);
            builder.Services.AddSingleton<INotificationHandler<AttributeChanged>>(handler);
            builder.Services.AddDbContext<Bank>(options => desk.Database.Configure(options));
            builder.Services.AddStickle<Bank>().Model<Account>(model => model.Computed("doubled", each => each.Seats * 2))
                .Types.Only = [];
            builder.Build();
        };
        var options = new DbContextOptionsBuilder<Bank>();
        desk.Database.Configure(options);
        await using var bank = new Bank(options.Options);
        await bank.GetService<IRelationalDatabaseCreator>().CreateTablesAsync();
        bank.AddRange(new Account { Id = 1, Seats = 1 }, new Account { Id = 2, Seats = 9 });
        await bank.SaveChangesAsync();
        desk.Write("quiet.csv", "id,plan\n1,free\n");
        desk.Write("loud.csv", "id,plan\n1,pro\n2,refused\n");

        await desk.SucceedsAsync("import", "quiet.csv", "--attribute", "plan");
        await desk.SucceedsAsync("save-segment", "Big", "--filter", """{"number": "doubled", "greaterThan": 10}""");
        Assert.Equal(
            ["Big (account): 1 member, 1 entered, 0 exited"], await desk.SucceedsAsync("export-segments", "--now", "2099-01-01"));
        Assert.Empty(handler.Heard);
        await bank.Accounts.Where(each => each.Id == 1).ExecuteUpdateAsync(set => set.SetProperty(each => each.Seats, 6));
        Assert.Equal(["Big (account): 2 members, 1 entered, 0 exited"], await desk.SucceedsAsync("export-segment", "Big"));
        var loud = await desk.RunAsync("import", "loud.csv", "--attribute", "plan", "--notify");

        Assert.Equal(["1 seats: 1 > 6", "1 doubled: 2 > 12", "1 plan: free > pro"], handler.Heard);
        Assert.Equal(0, loud.Code);
        Assert.EndsWith("The app's listeners missed 1 call. --verbose shows why.\n", loud.Error, StringComparison.Ordinal);
    }

    public sealed class Account : IStickleEntity
    {
        public int Id { get; set; }

        [StickleTracked]
        public int Seats { get; set; }
    }

    public sealed class Bank(DbContextOptions<Bank> options) : DbContext(options)
    {
        public DbSet<Account> Accounts => Set<Account>();
    }

    // Generic, so that the other apps in this assembly do not find it.
    private sealed class Handler<TChange> : INotificationHandler<TChange>
        where TChange : INotification
    {
        public List<string> Heard { get; } = [];

        public async Task Handle(TChange notification, CancellationToken cancellationToken)
        {
            await Task.Yield();
            var change = Assert.IsType<AttributeChanged>(notification);
            Assert.True(change.At.Year < 2099 && change.NewValue?.Text != "refused");
            Heard.Add($"{change.Key} {change.Name}: {change.OldValue} > {change.NewValue}");
        }
    }
}

using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using MediatR;
using Stickle.Attributes;
using Stickle.Tests.Segments;
using static Stickle.Tests.Attributes.Club;

namespace Stickle.Tests.Attributes;

public class RefreshTests
{
    private static readonly TestSetup Spending = new()
    {
        Stickle = stickle => stickle.Model<Member>(model => model.Computed("spent", m => m.Payments.Sum(p => p.Total))),
    };

    [Theory, OnBoth]
    public async Task A_backfill_is_quiet_and_later_changes_that_no_save_saw_are_news(Db db)
    {
        await using var app = await StartAsync(db, Spending);
        await app.AddUnseenAsync(
            new Member
            {
                Id = 1,
                Payments = { new() { Total = 0.1m }, new() { Total = 0.2m }, new() { Total = 9, Voided = true } },
            },
            new Coach { Id = 2, Sport = "Judo" });
        await app.Get<ISavedSegments>().SaveAsync<Member>("S", Filter.Number("spent").GreaterThan(0));
        await app.Exporter.ExportAllAsync();

        await app.RefreshDueAsync();
        await app.PassAsync();
        string[] backfilled = ["1 spent=0.3", "1 tier=Free", "2 spent=0", "2 sport=Judo", "2 tier=Free"];
        Assert.Equal(backfilled, await app.ValuesAsync());
        Assert.Empty(await app.HeardAsync());

        await app.Db.Members.Where(member => member.Id == 1).ExecuteUpdateAsync(set => set.SetProperty(m => m.Tier, Tier.Gold));
        await app.Db.Database.ExecuteSqlAsync($"""INSERT INTO "Payments" ("MemberId", "Total", "Voided") VALUES (2, 5, FALSE)""");
        app.Clock.Advance(TimeSpan.FromMinutes(59));
        await app.RefreshDueAsync();
        Assert.Equal(backfilled, await app.ValuesAsync());
        app.Clock.Advance(TimeSpan.FromMinutes(1));
        await app.RefreshDueAsync();
        await app.PassAsync();

        Assert.Equal(["1 tier: Free > Gold", "2 spent: 0 > 5"], await app.HeardAsync());
        Assert.Equal(["S +1 quiet", "S +2"], await app.HistoryAsync());
        Assert.Equal(backfilled.Length + 2, (await app.ValuesAsync()).Count);
        Assert.Empty(app.Log);
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Pages_reach_every_row_under_every_type_of_key_but_for_the_erased(Db db)
    {
        await using var app = await StartAsync(db, new()
        {
            Stickle = stickle => stickle.Model<Venue>(model => model.Computed("big", venue => venue.Seats > 1)),
        });
        app.Get<AttributeRefresher>().PageSize = 2;
        var random = new Random(1);
        await app.AddUnseenAsync(
        [
            .. Enumerable.Range(1, 5).Select(id => new Member { Id = id * 7 }),
            .. Enumerable.Range(1, 9).Select(_ => new Locker
            {
                Id = new(random.GetItems<byte>([1, 0x7f, 0x80, 0xfe], 16)),
                OpenedAt = app.Now.UtcDateTime,
            }),
            .. "a B é Z 10 9".Split(' ').Append("").Select(id => new Venue { Id = id, Seats = 2, Closed = id == "Z" }),
        ]);
        await app.Get<ISubjectData>().EraseAsync(M(14));
        var sums = new ConcurrentDictionary<string, long>();
        using var listener = Lifecycle.OperationsTests.Listen(app.Get<IMeterFactory>(), sums);

        await app.RefreshAsync();
        (await app.Db.Members.FindAsync(14))!.Tier = Tier.Gold;
        await app.Db.SaveChangesAsync();
        await app.RefreshAsync();

        Assert.Equal(["7 tier=Free", "21 tier=Free", "28 tier=Free", "35 tier=Free"], await app.ValuesAsync());
        Assert.Empty(await app.SqlAsync(t => $"SELECT 1 FROM {t.For(Models.KeyType.Integer).Subjects} WHERE subject = 14"));
        Assert.Equal(0, sums.GetValueOrDefault("stickle.facts.rejected erased"));
        Assert.Equal(9, await app.Db.Lockers.StickleWhere(Filter.Number("floor").EqualTo(3)).CountAsync());
        Assert.Equal(["10", "9", "B", "Z", "a", "é"], await VenuesAsync(Filter.Number("seats").EqualTo(2)));
        Assert.Equal(["10", "9", "B", "a", "é"], await VenuesAsync(Filter.Boolean("big").IsTrue()));
        Assert.Empty(await app.HeardAsync());

        async Task<IEnumerable<string>> VenuesAsync(Filter filter) =>
            (await app.Db.Venues.IgnoreQueryFilters().StickleWhere(filter).Select(venue => venue.Id).ToListAsync())
            .Order(StringComparer.Ordinal);
    }

    [Theory, OnBoth]
    public async Task One_instance_refreshes_and_does_not_undo_a_save_that_came_after_it_read(Db db)
    {
        var queries = new AfterQuery();
        await using var app = await StartAsync(
            db, new() { Context = (options, database) => database.Configure(options).AddInterceptors(queries) });
        await using var other = await StartAsync(db, new() { Database = app.Database });
        await app.AddUnseenAsync(new Member { Id = 1, LifetimeValue = 10 });
        List<string>? meanwhile = null;
        queries.Once("LifetimeValue", async () =>
        {
            await other.RefreshDueAsync();
            meanwhile = await other.ValuesAsync();
            (await other.Db.Members.SingleAsync()).LifetimeValue = 20;
            await other.Db.SaveChangesAsync();
        });

        await app.RefreshDueAsync();
        await app.Db.Members.ExecuteUpdateAsync(set => set.SetProperty(member => member.Tier, Tier.Gold));
        await other.RefreshDueAsync();

        Assert.Equal([], meanwhile!);
        Assert.Equal(["1 ltv=20", "1 tier=Free"], await app.ValuesAsync());
    }

    [Theory, OnBoth]
    public async Task A_changed_expression_is_backfilled_at_once_and_one_that_fails_spares_the_others(Db db)
    {
        await using var old = await StartAsync(db, Spending);
        await old.AddUnseenAsync(new Member { Id = 1, Payments = { new() { Total = 5 } } }, new Member { Id = 2 });
        await old.RefreshDueAsync();
        await using var app = await StartAsync(db, new()
        {
            Database = old.Database,
            Stickle = stickle => stickle.Model<Member>(model => model
                .Computed("spent", m => m.Payments.Max(p => p.Total) * 2)
                .Computed("broken", m => int.Parse(m.Email ?? "none", null))
                .Computed("rank", m => m.Payments.Any() ? Tier.Gold : Tier.Free)),
        });

        await app.RefreshDueAsync();
        await old.RefreshDueAsync();
        await app.RefreshDueAsync();

        Assert.Equal(
            ["1 rank=Gold", "1 spent=5", "1 spent=10", "1 tier=Free", "2 rank=Free", "2 spent=0", "2 spent=", "2 tier=Free"],
            await app.ValuesAsync());
        Assert.Empty(await app.HeardAsync());
        Assert.StartsWith("The attribute broken of member could not be", Assert.Single(app.Log), StringComparison.Ordinal);
        app.Clock.Advance(TimeSpan.FromSeconds(5));
        await app.RefreshDueAsync();
        Assert.Equal(2, app.Log.Count);
        Assert.Equal(
            "The attribute 'broken' of member could not be refreshed.",
            (await Assert.ThrowsAsync<InvalidOperationException>(app.RefreshAsync)).Message);
        await using var transaction = await app.Db.Database.BeginTransactionAsync();
        var refused = await Assert.ThrowsAsync<InvalidOperationException>(app.RefreshAsync);
        Assert.Contains("cannot be part of a transaction", refused.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_refresh_waits_for_a_handler_that_is_behind_but_not_for_one_that_is_stuck()
    {
        await using var app = await StartAsync(
            Db.Sqlite, new() { Options = options => options.Listeners.Capacity = 4, Classes = [typeof(Slow)] });
        await using var stuck = await StartAsync(Db.Sqlite, new()
        {
            Database = app.Database,
            Options = options => (options.Listeners.Capacity, options.Listeners.Timeout) = (4, TimeSpan.FromMilliseconds(50)),
            Classes = [typeof(Stuck)],
        });
        await app.AddUnseenAsync([.. Enumerable.Range(1, 16).Select(id => new Member { Id = id })]);
        await app.RefreshAsync();

        foreach (var (each, value) in new[] { (app, 1), (stuck, 2) })
        {
            each.Get<AttributeRefresher>().PageSize = 2;
            await app.Db.Members.ExecuteUpdateAsync(set => set.SetProperty(member => member.LifetimeValue, value));
            await each.RefreshAsync();
        }

        Assert.Equal(Enumerable.Range(1, 16).Select(id => $"{id} ltv:  > 1").Order(), (await app.HeardAsync()).Order());
        Assert.Empty(app.Log);
        Assert.Equal(16, await app.Db.Members.StickleWhere(Filter.Number("ltv").EqualTo(2)).CountAsync());
    }

    [Theory, OnBoth]
    public async Task The_workers_backfill_at_the_first_start(Db db)
    {
        await using var before = await StartAsync(db);
        await before.AddUnseenAsync(new Member { Id = 1, Payments = { new() { Total = 5 } } });

        await using var app = await StartAsync(
            db, Spending with { Database = before.Database, Options = options => options.RunWorkers = true });

        await TestApp.EventuallyAsync(async () => await app.ValuesAsync() is ["1 spent=5", "1 tier=Free"]);
    }

    private sealed class Slow : INotificationHandler<AttributeChanged>
    {
        public Task Handle(AttributeChanged notification, CancellationToken cancellationToken) =>
            Task.Delay(15, cancellationToken);
    }

    private sealed class Stuck : INotificationHandler<AttributeChanged>
    {
        public Task Handle(AttributeChanged notification, CancellationToken cancellationToken) => new TaskCompletionSource().Task;
    }
}

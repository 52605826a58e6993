using System.Collections.Concurrent;
using MediatR;
using Stickle.Import;
using Stickle.Listeners;
using Stickle.Tests.Attributes;
using Stickle.Tests.Lifecycle;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Listeners;

public class FactListenerTests
{
    [Theory, OnBoth]
    public async Task Handlers_hear_once_of_each_new_fact_and_of_each_real_change(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new TestSetup().WithEar());
        var (tracker, earlier) = (app.Tracker, app.Now.AddDays(-1));

        await tracker.TrackAsync(U(1), "purchase", 49.90m, new { PlanName = "pro" }, earlier, "order-17", offline: true);
        await tracker.TrackRequestAsync(U(1), "/Orders/17?token=x", "/orders/{id}");
        await tracker.TrackAsync(U(1), "purchase", id: "order-17");
        await Task.WhenAll(new object?[] { 1, "1", 2, null, null, 3 }.Select(n => tracker.SetAttributeAsync(U(1), "n", n)));
        await tracker.SetAttributeAsync(U(1), "n", 0, earlier);
        await app.StoreAsync(app.Did("visitor", "browsed", app.Now));
        await app.MergeAsync("visitor", 1);
        await app.StoreAsync(app.Did("visitor", "returned", app.Now));
        await app.Get<ISubjectData>().EraseAsync(U(1));
        await tracker.TrackAsync(U(1), "erased");

        await app.Get<FactListeners>().IdleAsync(default);
        var heard = app.Get<Ear>().Heard.ToList();
        var (purchase, page) = ((EventTracked)heard[0], (PageViewed)heard[1]);
        Assert.Equal(
            ["1 purchase", "1 /orders/17", "1 n:  > 1", "1 n: 1 > 2", "1 n: 2 > ", "1 n:  > 3", "visitor browsed", "1 returned"],
            await app.HeardAsync());
        Assert.Equal(
            ("user", (object)1, earlier, 49.9m, """{"plan_name":"pro"}""", "order-17", true),
            (purchase.Model, purchase.Key, purchase.At, purchase.Value, $"{purchase.Properties}", purchase.Id, purchase.Offline));
        Assert.Equal(("/orders/{id}", "{}", app.Now), (page.Route, $"{page.Properties}", page.At));
        Assert.Equal(("user", null), (heard[6].Model, heard[6].Key));
    }

    [Theory, OnBoth]
    public async Task A_handler_that_throws_or_hangs_costs_the_writer_and_the_others_nothing(Db db)
    {
        var hanging = new Hanging();
        var setup = new TestSetup
        {
            Classes = [typeof(Throwing)],
            Options = options => (options.Listeners.Capacity, options.Listeners.Timeout) = (2, TimeSpan.FromDays(1)),
            Services = services => services.AddSingleton<INotificationHandler<EventTracked>>(hanging),
        };
        await using var app = await StartAsync(db, users: 1, setup.WithEar());

        foreach (var count in Enumerable.Range(1, 4))
        {
            await app.Tracker.TrackAsync(U(1), $"e{count}");
            await EventuallyAsync(() => Task.FromResult(
                app.Get<Ear>().Heard.Count == count
                && app.Log.Count(line => line.EndsWith("Boom", StringComparison.Ordinal)) == count));
        }

        hanging.Release.SetResult();
        Assert.Equal(["1 e1", "1 e2", "1 e3", "1 e4"], await app.HeardAsync());
        Assert.Equal(["e1", "e2"], hanging.Started);
        Assert.Single(app.Log, line => line.Contains("Hanging has 2 notifications waiting", StringComparison.Ordinal));
        Assert.Equal(6, app.Get<FactListeners>().Missed);
    }

    [Fact]
    public async Task A_handler_past_its_time_is_cancelled_and_left_behind()
    {
        var hanging = new Hanging();
        await using var app = await StartAsync(Db.Sqlite, users: 1, new()
        {
            Options = options => options.Listeners.Timeout = TimeSpan.FromMilliseconds(100),
            Services = services => services.AddSingleton<INotificationHandler<EventTracked>>(hanging),
        });

        await Task.WhenAll(app.Tracker.TrackAsync(U(1), "first"), app.Tracker.TrackAsync(U(1), "second"));
        await app.Get<FactListeners>().IdleAsync(default);

        await EventuallyAsync(() => Task.FromResult(hanging.Cancelled.Count == 2));
        Assert.Equal(2, app.Log.Count(line => line.Contains("was cancelled", StringComparison.Ordinal)));
    }

    [Theory, OnBoth]
    public async Task A_handler_has_a_scope_of_its_own_sees_the_commit_and_finishes_before_the_host_stops(Db db)
    {
        await using var app = await StartAsync(db);
        await using (var stopping = await StartAsync<AppDb>(db, new() { Database = app.Database, Classes = [typeof(Following)] }))
        {
            await using var transaction = await stopping.Db.Database.BeginTransactionAsync();
            await stopping.Tracker.TrackAsync(U(1), "signed_up");
            await stopping.AddAsync(new User { Id = 1, Name = "Ada" });
            await transaction.CommitAsync();
            stopping.Tracker.Track(U(1), "left");
        }

        Assert.Equal([1], await app.MatchAsync(
            Tracking.TrackerTests.Times(1, "Ada signed_up") & Tracking.TrackerTests.Times(1, "Ada left")));
    }

    [Theory, OnBoth]
    public async Task A_transaction_that_ends_past_EF_calls_nobody_and_says_so(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new TestSetup().WithEar());
        await app.Db.Database.OpenConnectionAsync();

        await using (var transaction = await app.Db.Database.GetDbConnection().BeginTransactionAsync())
        await using (await app.Db.Database.UseTransactionAsync(transaction))
        {
            await app.Tracker.TrackAsync(U(1), "purchase");
            await transaction.RollbackAsync();
        }

        Assert.Empty(await app.HeardAsync());
        Assert.StartsWith("A transaction was ended outside EF", Assert.Single(app.Log), StringComparison.Ordinal);
    }

    [Theory, OnBoth(true), OnBoth(false)]
    public async Task An_import_calls_no_listener_of_facts_or_segments_unless_asked(Db db, bool live)
    {
        var setup = new TestSetup { Options = options => (options.Listeners.Capacity, options.Segments.Live) = (4, live) };
        await using var app = await StartAsync(db, users: 4, setup.WithEar());
        await app.SaveAsync("S", SegmentSteps.Bought | Filter.Text("plan").EqualTo("pro"));
        await app.AddAsync(new Company { Id = 7 });
        await app.Db.Users.Where(user => user.Id == 1).ExecuteUpdateAsync(set => set.SetProperty(user => user.CompanyId, 7));
        await app.Get<ISavedSegments>().SaveAsync<Company>("C", SegmentSteps.Bought);
        await app.Exporter.ExportAllAsync();

        await ImportAsync("id,time,event\n1,2026-06-14,purchase\n", new());
        await ImportAsync("id,plan\n2,pro\n", new() { Attributes = ["plan"] });
        await app.PassAsync();
        Assert.Equal(live ? [1, 2] : [], await app.MembersAsync("S"));
        Assert.Empty(await app.HeardAsync());
        var orders = string.Concat(Enumerable.Range(10, 9).Select(hour => $"3,2026-06-14T{hour}:00:00Z,purchase\n"));
        await ImportAsync($"id,time,event\n{orders}", new() { Notify = true });
        await ImportAsync("id,plan\n4,pro\n", new() { Attributes = ["plan"], Notify = true });
        await app.Exporter.ExportAllAsync();

        Assert.Equal([.. Enumerable.Repeat("3 purchase", 9), "4 plan:  > pro"], await app.HeardAsync());
        Assert.Equal(["C +7 quiet", "S +1 quiet", "S +2 quiet", "S +3", "S +4"], await app.HistoryAsync());

        async Task ImportAsync(string text, ImportOptions options)
        {
            var path = Path.GetTempFileName();
            try
            {
                await File.WriteAllTextAsync(path, text);
                await app.Get<Importer>().ImportAsync(path, app.Users(), options, null, default);
            }
            finally
            {
                File.Delete(path);
            }
        }
    }

    private sealed class Throwing : INotificationHandler<EventTracked>
    {
        public Task Handle(EventTracked notification, CancellationToken cancellationToken) => throw new FormatException("Boom");
    }

    private sealed class Hanging : INotificationHandler<EventTracked>
    {
        public TaskCompletionSource Release { get; } = new();

        public ConcurrentQueue<string> Started { get; } = [];

        public ConcurrentQueue<string> Cancelled { get; } = [];

        public Task Handle(EventTracked notification, CancellationToken cancellationToken)
        {
            Started.Enqueue(notification.Name);
            cancellationToken.Register(() => Cancelled.Enqueue(notification.Name));
            return Release.Task;
        }
    }

    private sealed class Following(IStickleTracker tracker) : INotificationHandler<EventTracked>
    {
        public async Task Handle(EventTracked notification, CancellationToken cancellationToken)
        {
            if (!notification.Name.Contains(' ', StringComparison.Ordinal))
            {
                var user = await User.Query().SingleAsync(each => each.Id == (int)notification.Key!, cancellationToken);
                tracker.Track(user, $"{user.Name} {notification.Name}");
            }
        }
    }
}

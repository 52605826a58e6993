using System.Collections.Concurrent;
using MediatR;
using static Stickle.Tests.Segments.SegmentSteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class ListenerTests
{
    [Theory, OnBoth]
    public async Task Two_exports_and_an_expired_window_give_one_entry_and_one_exit_to_each_handler(Db db)
    {
        var heard = new Heard();
        await using var app = await StartWithAsync(db, heard, services =>
            services.AddTransient<INotificationHandler<EnteredSegment<Buyers>>, Typed>());
        await app.SaveAsync("Saved", Filter.Text("plan").IsNotNull());
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.Exporter.ExportAllAsync();

        await app.Tracker.TrackAsync(U(1), "purchase", at: app.Now.AddDays(-6));
        await app.Exporter.ExportAllAsync();
        await app.Exporter.ExportAllAsync();
        app.Clock.Advance(TimeSpan.FromDays(2));
        await app.Tracker.SetAttributeAsync(U(1), "plan", "pro");
        await app.Exporter.ExportAllAsync();
        await app.DeliverAsync();
        await app.DeliverAsync();

        Assert.Equal(["EnteredSegment`1 Buyers 1", "ExitedSegment`1 Buyers 1"], heard.By<Typed>());
        Assert.Equal(["EnteredSegment Buyers 1", "ExitedSegment Buyers 1", "EnteredSegment Saved 1"], heard.By<Untyped>());
        Assert.Equal(3, heard.Transitions.Select(item => item.Transition.Id).Distinct().Count());
        Assert.Equal(
            (1, "user", Noon), heard.Transitions.Select(item => item.Transition).Select(t => (t.Key, t.Model, t.At)).First());
    }

    [Theory, OnBoth]
    public async Task A_failing_handler_is_retried_then_parked_keeps_its_order_and_holds_up_no_other(Db db)
    {
        var heard = new Heard { Refuses = (handler, transition) => handler is Typed && transition.Key is 1 };
        await using var app = await StartWithAsync(db, heard);
        var parked = app.Get<IParkedDeliveries>();
        await app.Exporter.ExportAllAsync();
        await app.Tracker.TrackAsync(U(1), "purchase", at: app.Now.AddDays(-7));
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.PassAsync();

        var attempts = new List<int>();
        foreach (var seconds in new[] { 0, 0, 1, 3, 1, 3600 })
        {
            app.Clock.Advance(TimeSpan.FromSeconds(seconds));
            await app.Exporter.ExportAllAsync();
            await app.DeliverAsync();
            attempts.Add(heard.Refused.Count);
        }

        var stuck = Assert.Single(await parked.ListAsync());
        Assert.Equal([1, 1, 2, 2, 3, 3], attempts);
        Assert.Equal(
            (typeof(Typed).FullName, 3, "InvalidOperationException: Not now."), (stuck.Listener, stuck.Attempts, stuck.Error));
        Assert.All(heard.Refused, id => Assert.Equal(stuck.Transition.Id, id));
        Assert.Equal(["EnteredSegment`1 Buyers 2"], heard.By<Typed>());

        heard.Refuses = (_, _) => false;
        Assert.Equal(1, await parked.RetryAsync(stuck));
        await app.DeliverAsync();
        Assert.Equal(["EnteredSegment`1 Buyers 2", "EnteredSegment`1 Buyers 1", "ExitedSegment`1 Buyers 1"], heard.By<Typed>());
        Assert.Equal(3, heard.By<Untyped>().Count);
        Assert.False(await parked.DiscardAsync(stuck));
    }

    [Theory, OnBoth]
    public async Task The_workers_carry_an_event_to_a_handler_while_another_hangs(Db db)
    {
        using var release = new ManualResetEventSlim();
        var heard = new Heard { Refuses = (handler, _) => handler is Untyped && !release.Wait(TimeSpan.FromMinutes(2)) };
        await using var app = await StartWithAsync(db, heard, services => services
            .Configure<StickleOptions>(options => options.RunWorkers = true)
            .AddMediatR(mediator => mediator.RegisterServicesFromAssemblyContaining<IMediator>()));
        await app.Exporter.ExportAllAsync();

        foreach (var user in new[] { 1, 2 })
        {
            app.Tracker.Track(U(user), "purchase");
            await EventuallyAsync(() => Task.FromResult(heard.By<Typed>().Count == user));
        }

        Assert.Empty(heard.By<Untyped>());
        release.Set();
        await EventuallyAsync(() => Task.FromResult(heard.By<Untyped>().Count == 2));
        Assert.Empty(app.Log);
    }

    private static Task<TestApp<AppDb>> StartWithAsync(Db db, Heard heard, Action<IServiceCollection>? more = null) =>
        StartAsync(db, users: 2, new()
        {
            Classes = [typeof(Buyers), typeof(Typed), typeof(Untyped)],
            Options = options => options.Segments.DeliveryAttempts = 3,
            Services = services => (more ?? (_ => { }))(services.AddSingleton(heard)),
        });

    private sealed class Heard
    {
        public ConcurrentQueue<(object Handler, SegmentTransition Transition)> Transitions { get; } = [];

        public ConcurrentQueue<Guid> Refused { get; } = [];

        public Func<object, SegmentTransition, bool> Refuses { get; set; } = (_, _) => false;

        public List<string> By<THandler>() =>
        [
            .. Transitions.Where(item => item.Handler is THandler)
                .Select(item => $"{item.Transition.GetType().Name} {item.Transition.Segment} {item.Transition.Key}"),
        ];

        public Task AddAsync(object handler, SegmentTransition transition)
        {
            if (Refuses(handler, transition))
            {
                Refused.Enqueue(transition.Id);
                throw new InvalidOperationException("Not now.");
            }

            Transitions.Enqueue((handler, transition));
            return Task.CompletedTask;
        }
    }

    private sealed class Buyers : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(Bought);
    }

    private sealed class Typed(
        Heard heard) : INotificationHandler<EnteredSegment<Buyers>>, INotificationHandler<ExitedSegment<Buyers>>
    {
        public Task Handle(EnteredSegment<Buyers> entered, CancellationToken cancellationToken) => heard.AddAsync(this, entered);

        public Task Handle(ExitedSegment<Buyers> exited, CancellationToken cancellationToken) => heard.AddAsync(this, exited);
    }

    private sealed class Untyped(Heard heard) : INotificationHandler<EnteredSegment>, INotificationHandler<ExitedSegment>
    {
        public Task Handle(EnteredSegment entered, CancellationToken cancellationToken) => heard.AddAsync(this, entered);

        public Task Handle(ExitedSegment exited, CancellationToken cancellationToken) => heard.AddAsync(this, exited);
    }
}

using Stickle;

namespace Demo.Seeding;

/// <summary>Keeps a few synthetic users busy while the demo runs, so that the dashboard has something live to show.</summary>
internal sealed class Traffic(IServiceProvider services, TimeProvider clock) : BackgroundService
{
    private const int AtOnce = 4;

    private static readonly string[] Events = ["page_view", "feature_used", "feature_used", "report_shared"];

    private readonly Random _random = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Each is in the list as often as their persona visits. One who had gone quiet changes segments by coming back.
        var visitors = Customers.Create(clock.GetUtcNow().UtcDateTime).Index()
            .SelectMany(one => Enumerable.Repeat(one.Index + 1, (int)Math.Ceiling(one.Item.Persona.VisitChance(0) * 10)))
            .ToArray();
        var present = _random.GetItems(visitors, AtOnce);
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2), clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await using var scope = services.CreateStickleScope();
            var (tracker, seat) = (scope.ServiceProvider.GetRequiredService<IStickleTracker>(), _random.Next(AtOnce));
            var arrives = _random.NextDouble() < 0.15;
            var user = StickleSubject.Of<User>(present[seat] = arrives ? visitors[_random.Next(visitors.Length)] : present[seat]);
            tracker.Track(user, Events[arrives ? 0 : _random.Next(Events.Length)], properties: new { Synthetic = true });
        }
    }
}

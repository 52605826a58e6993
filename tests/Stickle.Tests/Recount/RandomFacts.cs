namespace Stickle.Tests.Recount;

/// <summary>Makes facts and delivers them, shuffled and repeated, both to Stickle and to the recount.</summary>
internal static class RandomFacts
{
    public const string Route = "/orders/{id}";

    public static readonly string[] Events = ["buy", "buy", "Buy", "click"];

    public static readonly string[] Paths = ["/", "/pricing", "/orders-old", "/orders/1", "/orders/2"];

    /// <summary>Sends one fact, and notes it in its subject.</summary>
    public delegate Task Delivery(IStickleTracker tracker);

    // Every seventh user has no facts. Keys past 30 have no row, and companies share their keys with users.
    public static Delivery[] Make(Random random, World world) => Make(
        random,
        world,
        world.Subjects.Where(subject => subject.Key % 7 != 0).Concat([new(31), new(32)])
            .Select(subject => (subject, TestApp.U(subject.Key)))
            .Concat([(new(7), StickleSubject.Of<Company>(7)), (new(8), StickleSubject.Of<Company>(8))]));

    public static Delivery[] Make(Random random, World world, IEnumerable<(Subject, IStickleEntity)> owners)
    {
        var deliveries = new List<Delivery>();
        foreach (var (subject, entity) in owners)
        {
            foreach (var visit in Dice.Many(random.Pick(2, 10, 30, 60), () => Visit(random, world)))
            {
                deliveries.AddRange(
                    visit.SelectMany(act => Repeat(random, world, act)).Select(act => Send(random, subject, entity, act)));
            }

            foreach (var attribute in RandomValues.Attributes)
            {
                var times = Dice.Many(random.Pick(1, 2, attribute == "score" ? 20 : 3), () => world.AnyInstant(random));
                deliveries.AddRange(Dice.Many(random.Next(2 * times.Count + 2), () => Send(
                    world, subject, entity, attribute, RandomValues.Any(random, world, attribute), random.Next(10) switch
                    {
                        0 => null,
                        1 => world.Now,
                        _ => random.Pick(times),
                    })));
            }
        }

        var shuffled = deliveries.ToArray();
        random.Shuffle(shuffled);
        return shuffled;
    }

    public static async Task DeliverAsync(Random random, IStickleTracker tracker, Delivery[] deliveries)
    {
        for (var done = 0; done < deliveries.Length;)
        {
            var batch = deliveries.Skip(done).Take(random.Pick(1, 1, 2, 5, 20, 80, 400)).Select(send => send(tracker)).ToList();
            await Task.WhenAll(batch);
            done += batch.Count;
        }
    }

    public static string Spell(Random random, string path) =>
        random.Pick(path, path, path.ToUpperInvariant(), path.TrimEnd('/') + "/", path + "?page=2");

    private static List<Act> Visit(Random random, World world)
    {
        var (at, gap, tick) = (world.AnyInstant(random), world.SessionGap, TimeSpan.FromMicroseconds(1));
        var direction = random.Pick(1, -1);
        return Dice.Many(random.Pick(1, 1, 2, 3, 6), () =>
        {
            var act = new Act(at, random.OneIn(2) ? $"id-{random.Next(200)}" : null)
            {
                Properties = RandomProperties.Any(random, world),
            };
            at += direction * random.Pick(TimeSpan.Zero, gap / 3, gap - tick, gap, gap, gap + tick, gap * 2);
            var path = random.Pick(Paths);
            return random.OneIn(3)
                ? act with { Path = path, Route = char.IsDigit(path[^1]) && !random.OneIn(5) ? Route : null }
                : act with { Event = random.Pick(Events), Value = Value(random), Offline = random.OneIn(6) };
        });
    }

    private static decimal? Value(Random random) => random.Next(4) switch
    {
        0 => null,
        1 => random.Pick(0m, 0.1m, 0.2m, 0.3m, -0.3m, 0.0000005m, -0.0000025m, 1.2345674m, 9_999_999_999_999.999999m),
        _ => random.Next(-200, 2_000) / 100m,
    };

    private static Act[] Repeat(Random random, World world, Act act) => act.Id is null || random.OneIn(2)
        ? [act]
        : [act, random.OneIn(3) ? act with { At = world.AnyInstant(random) } : act];

    private static Delivery Send(Random random, Subject subject, IStickleEntity entity, Act act)
    {
        var spelling = act.Path is null ? null : Spell(random, act.Path);
        var properties = act.Properties?.Sent();
        return tracker =>
        {
            subject.Receive(act);
            return spelling is null
                ? tracker.TrackAsync(entity, act.Event!, act.Value, properties, at: act.At, id: act.Id, offline: act.Offline)
                : tracker.TrackRequestAsync(entity, spelling, act.Route, properties, at: act.At, id: act.Id);
        };
    }

    private static Delivery Send(
        World world, Subject subject, IStickleEntity entity, string name, Reading value, DateTimeOffset? at) =>
        tracker =>
        {
            subject.Settings.Add(new(at ?? world.Now, ByClock: at is null, name, value));
            return at is { } time
                ? tracker.SetAttributeAsync(entity, name, value.Sent, time)
                : tracker.SetAttributeAsync(entity, name, value.Sent);
        };
}

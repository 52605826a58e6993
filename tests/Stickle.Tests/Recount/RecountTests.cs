using System.Globalization;
using Stickle.Hosting;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Tests.Recount;

/// <summary>
/// Compares random filters over random facts with a recount in memory, which follows docs/filters.md and shares no code
/// with Stickle. STICKLE_RECOUNT_SEED tries other facts and filters, and STICKLE_RECOUNT_FILTERS more of them.
/// </summary>
public class RecountTests
{
    internal static readonly int Seed = Setting("STICKLE_RECOUNT_SEED", 1);
    internal static readonly int Filters = Setting("STICKLE_RECOUNT_FILTERS", 200);

    [Theory]
    [OnBoth("UTC", "2024-03-01T00:00:00Z", 0, 30)]
    [OnBoth("America/New_York", "2026-03-10T03:10:00.000001Z", 2, 30)]
    [OnBoth("Africa/Cairo", "2023-10-29T09:00:00Z", 2, 30)]
    [OnBoth("Asia/Kathmandu", "1986-01-04T18:20:00Z", 1, 45)]
    public async Task A_random_filter_matches_those_whom_a_recount_of_the_raw_facts_finds(
        Db db, string zone, string now, int clockChanges, int gapMinutes)
    {
        var random = new Random((Seed * 1_000) + (zone.Length * 2) + (int)db);
        var world = new World(
            random, zone, DateTimeOffset.Parse(now, CultureInfo.InvariantCulture), TimeSpan.FromMinutes(gapMinutes));
        Assert.Equal(clockChanges, world.ClockChanges.Count);
        await using var app = await LiveThroughAsync(db, zone, random, world);

        var divided = 0;
        for (var round = 0; round < Filters; round++)
        {
            var chain = (round % 8) switch
            {
                0 => Chain.Any(random, world),
                1 => Chain.Of(Question.Tree(random, world, depth: random.Pick(1, 2, 3)), random),
                _ => Chain.Of(Question.Leaf(random, world), random),
            };
            var query = chain.Apply(app.Db.Users);
            var found = await query.IdsAsync();
            Compare(world.Subjects, chain, found, $"{db}, {zone}, now {now}, filter {round}");
            divided += found.Count > 0 && found.Count < world.Subjects.Count ? 1 : 0;
            if (round % 5 == 0)
            {
                var keys = Dice.Many(random.Pick(1, 8, 20), () => random.Next(1, 34)).Distinct().ToList();
                var restricted = await query.RestrictedTo([.. keys.Select(key => (object)(long)key)])!.IdsAsync();
                var among = world.Subjects.FindAll(subject => keys.Contains(subject.Key));
                Compare(
                    among, chain, restricted, $"{db}, {zone}, now {now}, filter {round} restricted to {string.Join(' ', keys)}");
            }
        }

        await CompareInThePastAsync(app, random, world, $"{db}, {zone}, now {now}");
        Assert.True(divided > Filters / 2, $"Only {divided} of {Filters} filters matched some users but not all.");
        await app.AssertVerifiesAsync();
        Assert.Empty(app.Log);
    }

    // What a backfill sees. The recount forgets every fact after the day, so the days go backwards.
    private static async Task CompareInThePastAsync(TestApp<AppDb> app, Random random, World world, string where)
    {
        var calendar = app.Get<StickleRuntime>().Schema.Ready(caller: null).Calendar;
        var today = world.DayOf(world.Now);
        foreach (var day in new[] { 0, 1, 3, 40 }.Select(back => today.AddDays(-back)))
        {
            world.Now = world.StartOf(day.AddDays(1)).AddMicroseconds(-1);
            world.Subjects.ForEach(subject => subject.ForgetAfter(world.Now));
            using var past = Past.Enter(DayCalendar.NumberOf(day), calendar);
            for (var round = 0; round < Filters / 20; round++)
            {
                var chain = Chain.Of(Question.Leaf(random, world), random);
                Compare(world.Subjects, chain, await chain.Apply(app.Db.Users).IdsAsync(), $"{where}, as of {day:O}");
            }
        }
    }

    internal static async Task<TestApp<AppDb>> LiveThroughAsync(Db db, string zone, Random random, World world)
    {
        var (facts, now) = (RandomFacts.Make(random, world), world.Now);
        world.Now = now.AddHours(-1);
        var app = await TestApp.StartAsync(db, setup: new()
        {
            Now = world.Now,
            Options = options => (options.TimeZone, options.SessionGap) = (zone, world.SessionGap),
        });

        // The last users get their rows only after half of their facts.
        foreach (var (rows, half) in new[] { (..25, ..(facts.Length / 2)), (25.., (facts.Length / 2)..) })
        {
            await app.AddAsync([.. world.Subjects[rows].Select(subject => new User { Id = subject.Key, Plan = subject.Plan })]);
            await RandomFacts.DeliverAsync(random, app.Tracker, facts[half]);
            await ExportAsync(app, random, world, world.Subjects[..rows.End]);
            app.Clock.SetUtcNow(world.Now = now);
        }

        world.Segments.AddRange("first", "second");
        return app;
    }

    private static async Task ExportAsync(TestApp<AppDb> app, Random random, World world, List<Subject> withRows)
    {
        foreach (var name in new[] { "first", "second" })
        {
            var question = Question.Tree(random, world, depth: 1);
            await app.Get<ISavedSegments>().SaveAsync<User>(name, question.Fluent);
            await app.Exporter.ExportByNameAsync<User>(name);
            foreach (var subject in withRows)
            {
                if (question.Matches(subject) ? subject.Segments.Add(name) : subject.Segments.Remove(name))
                {
                    subject.Transitions.Add((name, world.Now, subject.Segments.Contains(name)));
                }

                subject.SegmentsEver.UnionWith(subject.Segments);
            }

            var members = await app.MatchAsync(Filter.Segment(name).IsInSegment());
            Compare(withRows, Chain.Of(question, random), members, $"{app.Database.Kind}, export at {world.Now:O}");
        }
    }

    private static void Compare(List<Subject> subjects, Chain chain, List<int> found, string where)
    {
        var expected = subjects.Where(chain.Matches).Select(subject => subject.Key).ToList();
        if (!expected.SequenceEqual(found))
        {
            var differing = subjects.Where(subject => expected.Contains(subject.Key) != found.Contains(subject.Key));
            Assert.Fail($"""
                Seed {Seed}, {where}: users{chain.Text}
                Recount: {string.Join(' ', expected)}
                Stickle: {string.Join(' ', found)}
                {string.Concat(differing.OrderBy(subject => subject.Acts.Count).Take(3))}
                """);
        }
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;
}

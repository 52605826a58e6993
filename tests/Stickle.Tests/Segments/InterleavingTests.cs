using Stickle.Segments.Live;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class InterleavingTests
{
    private const int Users = 8;

    // The first three depend on facts alone, so passes must keep them right with no export. The others also depend on time.
    private static readonly (string Name, Filter Filter)[] Segments =
    [
        ("High", Filter.Number("score").GreaterThan(4)),
        ("NotHigh", Filter.Segment("High").IsNotInSegment()),
        (
            "Odd",
            Filter.Segment("NotHigh").IsInSegment()
                & Filter.EventCount("a").Count().BetweenDates("2026-01-01", "2027-01-01").Between(3, 9)),
        ("Recent", Filter.EventCount("a").Count().InLast(TimeSpan.FromHours(30)).GreaterThan(1)),
        (
            "Quiet",
            Filter.SessionCount().Count().InLast(TimeSpan.FromDays(2)).LessThan(2)
                & Filter.Segment("Recent").HasBeenInSegment()),
    ];

    [Theory, OnBoth(1), OnBoth(2)]
    public async Task Whatever_overlaps_membership_ends_as_the_query_and_each_history_alternates(Db db, int seed)
    {
        await using var app = await StartAsync(db, Users);
        foreach (var (name, filter) in Segments)
        {
            await app.SaveAsync(name, filter);
        }

        await app.Exporter.ExportAllAsync();
        var (random, exporter, pass) = (new Random(seed), app.Exporter, app.Get<LivePass>());
        var tracker = app.Host.Services.GetRequiredService<IStickleTracker>();

        for (var round = 1; round <= 30; round++)
        {
            await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Step()).ToList().Select(Task.Run));
            if (round % 5 == 0)
            {
                await app.PassAsync();
                await AssertMembersAsync(Segments[..3]);
            }
        }

        await app.Exporter.ExportAllAsync();
        await AssertMembersAsync(Segments);
        var histories = (await app.HistoryAsync())
            .Select(step => step.Split(' '))
            .ToLookup(step => (step[0], step[1][1..]), step => step[1][0]);
        Assert.All(histories, steps => Assert.Matches(@"^(\+-)*\+?$", string.Concat(steps)));
        Assert.True(histories.Count(steps => steps.Count() > 2) > Users);
        Assert.Empty(app.Log);

        Func<Task> Step()
        {
            var (user, number, segment) = (
                U(random.Next(1, Users + 1)),
                random.Next(10),
                Segments[random.Next(Segments.Length)].Name);
            return random.Next(12) switch
            {
                < 3 => () => tracker.TrackAsync(user, "a", at: app.Now.AddHours(1 - number)),
                < 6 => () => tracker.SetAttributeAsync(user, "score", number),
                < 9 => () => pass.RunAsync(default),
                9 => () => exporter.ExportByNameAsync<User>(segment),
                10 => () => number == 0 ? exporter.ExportAllAsync() : Task.CompletedTask,
                _ => () => Task.Run(() => app.Clock.Advance(TimeSpan.FromHours(3 * number))),
            };
        }

        async Task AssertMembersAsync((string Name, Filter Filter)[] segments)
        {
            foreach (var (name, filter) in segments)
            {
                Assert.Equal(await app.MatchAsync(filter), await app.MembersAsync(name));
            }
        }
    }
}

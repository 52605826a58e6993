using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class SequenceTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Theory, OnBoth]
    public async Task Steps_are_strictly_later_and_any_start_may_lead_to_a_match(Db db)
    {
        // A letter is an event, and a space is an hour.
        string[] stories = ["ab", "a b", "b a", "a  b", "a x b", "ax bx", "a x a b", "aa", "a a", "a   a b b", "a b x c", "a bc"];
        await using var app = await StartAsync(db, users: stories.Length);
        await Task.WhenAll(
            from story in stories.Index()
            from hour in story.Item.Split(' ').Index()
            from name in hour.Item
            select app.Tracker.TrackAsync(U(story.Index + 1), $"{name}", at: Noon.AddHours(hour.Index - 10)));
        var (ab, day) = (Filter.Sequence("a", "b"), Hour * 24);

        await app.FindsAsync([2, 4, 5, 6, 7, 10, 11, 12], ab.InLast(day));
        await app.FindsAsync([2, 6, 7, 10, 11, 12], ab.Within(Hour).InLast(day));
        await app.FindsAsync([2, 4, 6, 7, 10, 11, 12], ab.Without("x").InLast(day));
        await app.FindsAsync([2, 6, 11, 12], ab.BetweenDates("-10h", "-8h"));
        await app.FindsAsync([7, 9, 10], Filter.Sequence("a", "a").InLast(day));
        await app.FindsAsync([11], Filter.Sequence("a", "b", "c").InLast(day));
        await app.FindsAsync([], Filter.Sequence("a", "b", "c").Without("x").InLast(day));
        await app.FindsAsync([1, 3, 4, 5, 7, 8, 9, 10], Filter.Did("a").NotFollowedBy("b", Hour).InLast(day));
    }

    [Theory, OnBoth]
    public async Task Not_followed_is_no_match_until_its_time_has_passed(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.EachDidAsync("a", "now", "now");
        await app.DidAtAsync(2, "b", Noon + Hour);
        var alone = Filter.Did("a").NotFollowedBy("b", Hour).BetweenDates(Noon, Noon.AddSeconds(1));

        app.Clock.Advance(Hour - TimeSpan.FromMicroseconds(1));
        await app.FindsAsync([], alone);
        app.Clock.Advance(TimeSpan.FromMicroseconds(1));
        await app.FindsAsync([1], alone);
    }

    [Theory, OnBoth]
    public async Task Each_kind_of_behaviour_keeps_a_segment_live(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        var day = Hour * 24;
        Filter[] filters =
        [
            Filter.EventValue("b", "n").Where(Filter.Text("plan").EqualTo("pro")).Sum().InLast(day).EqualTo(2),
            Filter.EventCount(Filter.AnyEvent()).Count().InLast(day).EqualTo(2),
            Filter.RequestCountUnder("/docs").Count().InLast(day).EqualTo(1),
            Filter.FirstSeen("b").InLast(Hour),
            Filter.Sequence("a", "b").InLast(day),
            Filter.Did("a").NotFollowedBy("b", Hour).InLast(day),
            Filter.EventCount("a").Regularly(times: 1, periods: 1, ofLast: 2, StickleInterval.Week),
            Filter.EventCount("a").Stopped(active: day, quiet: Hour),
            Filter.EventCount(Filter.Event("a", "b")).Restarted(active: day, quiet: Hour, recent: Hour),
            Filter.EventCount("b").Count().Increased().ByPercent().GreaterThan(900)
                .BetweenDateRanges(("-2d", "-1d"), ("-1d", "now")),
        ];
        foreach (var (index, filter) in filters.Index())
        {
            await app.SaveAsync($"S{index}", filter);
        }

        await app.Exporter.ExportAllAsync();
        await app.Tracker.TrackAsync(U(2), "a", at: "-3h");
        await app.Tracker.TrackAsync(U(2), "b", properties: new { Plan = "pro", N = 2 });
        await app.Tracker.TrackRequestAsync(U(2), "/Docs/api");
        await app.PassAsync();

        Assert.Equal(filters.Select((_, index) => $"S{index} +2"), await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task The_longest_lengths_of_time_are_answered(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        var (longest, login) = (TimeSpan.FromDays(StickleTime.MaxDaysFromNow), Filter.EventCount("login"));
        await app.Tracker.TrackAsync(U(1), "login", at: Noon.AddDays(-3));
        await app.Tracker.TrackAsync(U(1), "login", at: Noon.AddDays(-2));

        await app.FindsAsync([], login.Restarted(longest, longest, longest));
        await app.FindsAsync([1], login.Stopped(longest, quiet: TimeSpan.FromDays(1)));
        await app.FindsAsync([1], Filter.Sequence("login", "login").Within(longest).InLast(longest));
        await app.FindsAsync([], Filter.Did("login").NotFollowedBy("purchase", longest).InLast(longest));
    }
}

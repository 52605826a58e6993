using System.Data.Common;
using Stickle.Tests.Filters;
using static Stickle.Tests.Lifecycle.RetentionTests;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lifecycle;

public class RawHorizonTests
{
    private const string Refusal = "This filter reaches past raw retention";

    private static readonly Filter Unmarked = Filter.Text("mark").IsNull();

    [Theory, OnBoth]
    public async Task A_filter_on_raw_events_may_reach_the_horizon_and_is_an_error_past_it(Db db)
    {
        await using var app = await StartAsync(db, users: 1, Keeping(raw: 5));
        await app.DidAtAsync(1, "a", "2026-06-10T00:00Z", "2026-06-10T01:00Z");
        await app.Tracker.TrackRequestAsync(U(1), "/a", at: "-1h");

        await app.FindsAsync([1], Filter.All(Reaching(TimeSpan.FromDays(5.5))));
        foreach (var filter in Reaching(TimeSpan.FromDays(5.5) + TimeSpan.FromMicroseconds(1))
            .Append(Filter.FirstSeen(Filter.Event("a").Where(Unmarked)).InLast(TimeSpan.FromDays(1))))
        {
            Assert.StartsWith(
                $"{Refusal}: it needs raw events, and they are kept only from 2026-06-10.",
                Assert.Throws<StickleInputException>(() => app.Db.Users.StickleWhere(!filter)).Message);
            await Assert.ThrowsAsync<StickleInputException>(() => app.Get<ISavedSegments>().SaveAsync<User>("S", filter));
            var nested = await Assert.ThrowsAsync<StickleInputException>(
                () => app.Get<ISavedSegments>().SaveAsync<User>("S", !Filter.MemberOf(filter)));
            Assert.StartsWith(Refusal, nested.Message);
        }
    }

    [Theory, OnBoth]
    public async Task A_query_fails_as_it_runs_if_another_process_has_dropped_its_events(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.DidAtAsync(1, "a", "2026-06-10T00:00Z", "2026-06-10T01:00Z");
        await app.Tracker.TrackRequestAsync(U(1), "/a", at: "2026-06-10T00:00Z");
        var built = Reaching(TimeSpan.FromDays(5.5)).Select(app.Db.Users.StickleWhere).ToList();
        foreach (var query in built)
        {
            Assert.Equal([1], await query.IdsAsync());
        }

        await using var worker = await StartAsync<AppDb>(db, Keeping(raw: 2) with { Database = app.Database });
        await PruneAsync(worker);

        foreach (var query in built)
        {
            Assert.Contains(Refusal, (await Assert.ThrowsAnyAsync<DbException>(query.IdsAsync)).Message);
        }
    }

    [Theory, OnBoth]
    public async Task First_and_last_times_lists_of_names_and_lifecycles_outlive_the_raw_events(Db db)
    {
        await using var app = await StartAsync(db, users: 3, Keeping(raw: 5));
        await app.EachDidAsync("a", "2026-05-01T06:00Z", "2026-05-01T18:00Z", "2026-05-02T06:00Z");
        await app.DidAtAsync(3, "b", "now");
        await app.FindsAsync([2, 3], Filter.FirstSeen("a").IsAfter("2026-05-01T12:00Z"));

        await PruneAsync(app);

        var (any, day) = (Filter.EventCount(Filter.AnyEvent()), TimeSpan.FromDays(1));
        await app.FindsAsync([1, 2, 3], Filter.FirstSeen("a").IsAfter("2026-05-01T12:00Z"));
        await app.FindsAsync([3], Filter.FirstSeen("a").IsAfter("2026-05-01"));
        await app.FindsAsync([1, 2], Filter.LastSeen(Filter.Event("a", "b")).IsBefore("2026-05-01T12:00Z"));
        await app.FindsAsync([3], any.Regularly(times: 1, periods: 2, ofLast: 2, StickleInterval.Month));
        await app.FindsAsync([1, 2], any.Stopped(active: 30 * day, quiet: 30 * day));
        await app.FindsAsync([3], any.Restarted(active: 30 * day, quiet: 30 * day, recent: day));
    }

    private static Filter[] Reaching(TimeSpan span)
    {
        var (events, hour) = (Filter.Event("a").Where(Unmarked), TimeSpan.FromHours(1));
        var start = StickleTime.Ago(span);
        return
        [
            Filter.EventCount(events).Count().InLast(span).EqualTo(2),
            Filter.EventValue("a", "n").Sum().InLast(span).EqualTo(0),
            Filter.EventCount(events).Count().Decreased().BetweenDateRanges((start, "-1d"), ("-1d", "now")),
            Filter.RequestCountUnder("/").Count().InLast(span).EqualTo(1),
            Filter.LastSeen(events).InLast(span),
            Filter.Sequence("a", "a").InLast(span),
            Filter.Did("a").NotFollowedBy("b", hour).InLast(span),
            Filter.EventCount(events).Stopped(active: span - hour, quiet: hour),
            Filter.EventCount(events).Regularly(2, 1, ofLast: span > TimeSpan.FromDays(5.5) ? 7 : 6, StickleInterval.Day),
        ];
    }
}

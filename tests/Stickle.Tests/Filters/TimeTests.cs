using Stickle.Hosting;
using Stickle.Time;
using static Stickle.Tests.Filters.Checks;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class TimeTests
{
    [Theory, OnBoth]
    public async Task Instants_make_a_half_open_window_to_the_microsecond_and_dates_include_both_ends(Db db)
    {
        await using var app = await StartAsync(db, users: 5);
        await app.EachDidAsync(
            "a", Noon.AddHours(-1).AddTicks(-10), Noon.AddHours(-1), Noon.AddTicks(-1), Noon, "2026-06-16T00:00:00Z");

        await app.FindsAsync([2, 3], Did("a", Noon.AddHours(-1), Noon));
        await app.FindsAsync([3], Did("a", Noon.AddTicks(-10), Noon.AddTicks(9)));
        await app.FindsAsync([], Did("a", Noon, Noon));
        await app.FindsAsync([1, 2, 3, 4], Did("a", "2026-06-15", new DateOnly(2026, 6, 15)));
        await app.FindsAsync([4, 5], Did("a", Noon, "2026-06-16"));
    }

    [Theory, OnBoth]
    public async Task Relative_bounds_follow_the_clock_each_time_a_filter_is_applied_and_include_now(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.Tracker.TrackAsync(U(1), "a");
        var lately = Filter.EventCount("a").Count().InLast(TimeSpan.FromHours(1)).GreaterThan(0);
        var appliedAtNoon = app.Db.Users.StickleWhere(lately);

        await app.FindsAsync([1], Did("a", "now", "now"));
        app.Clock.Advance(TimeSpan.FromHours(1));
        await app.FindsAsync([1], lately);
        await app.FindsAsync([], Did("a", "-2h", "-1h"));
        app.Clock.Advance(TimeSpan.FromMicroseconds(1));
        await app.FindsAsync([], lately);
        Assert.Equal([1], await appliedAtNoon.IdsAsync());
    }

    [Theory, OnBoth]
    public async Task The_clock_is_read_once_for_a_whole_filter(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.Tracker.TrackAsync(U(1), "a");
        var thisInstant = Did("a", "now", "now");

        app.Clock.AutoAdvanceAmount = TimeSpan.FromSeconds(1);

        await app.FindsAsync([1], thisInstant & !Did("a", "-1h", "-1s") & thisInstant);
    }

    [Theory, OnBoth]
    public async Task Days_follow_the_zone_across_a_clock_change_while_an_offset_in_days_is_24_hours(Db db)
    {
        await using var app = await StartAsync(db, users: 5, new()
        {
            Options = options => options.TimeZone = "America/New_York",
            Now = new(2026, 3, 9, 0, 0, 0, TimeSpan.FromHours(-4)),
        });
        await app.EachDidAsync(
            "a", "2026-03-07T22:59-05:00", "2026-03-07T23:00-05:00", "2026-03-08T00:00-05:00", "2026-03-08T23:59-04:00", "now");

        await app.FindsAsync([3, 4], Did("a", "2026-03-08", "2026-03-08"));
        await app.FindsAsync([2, 3, 4, 5], Did("a", "-1d", "now"));
    }

    [Theory, OnBoth]
    public async Task A_start_after_its_end_is_an_error(Db db)
    {
        await using var app = await StartAsync(db);
        Filter[] backwards =
        [
            Did("a", Noon.AddTicks(10), Noon),
            Did("a", "2026-06-16", "2026-06-15"),
            Did("a", "now", "-1d"),
            Filter.SessionCount().Sum().Changed().BetweenDateRanges(("-1d", "-2d"), ("-1d", "now")),
            Filter.Number("n").Changed().BetweenDateRanges(("-2d", "-1d"), ("now", "-1d")),
            Filter.Date("d").Between("2026-06-16", "2026-06-15"),
            Filter.Datetime("d").Between(Noon, Noon.AddSeconds(-1)),
        ];

        Assert.All(backwards, filter => Assert.Contains(
            "is after the end", Assert.Throws<StickleInputException>(() => app.Db.Users.StickleWhere(filter)).Message));
        Assert.Throws<StickleInputException>(() => Filter.SessionCount().Count().InLast(TimeSpan.FromDays(-1)));
        Assert.Throws<StickleInputException>(() => Filter.Number("n").Between(2, 1));
    }

    [Theory]
    [OnBoth("UTC")]
    [OnBoth("Pacific/Kiritimati")]
    [OnBoth("America/New_York")]
    public async Task The_ends_of_the_calendar_serve_as_bounds_and_as_values(Db db, string zone)
    {
        await using var app = await StartAsync(db, users: 6, new()
        {
            Options = options => (options.TimeZone, options.Limits.FutureTime) = (zone, TimeSpan.MaxValue),
        });
        await app.EachDidAsync("a", "1900-01-01T00:00Z", "2199-12-31T23:59:59.999999Z");
        await app.EachHasAsync("t", DateTime.MinValue, DateOnly.MinValue, Noon, DateOnly.MaxValue, DateTime.MaxValue);
        await app.EachHasAsync("n", 5);

        await app.FindsAsync([1, 2], Did("a", DateTime.MinValue, DateTime.MaxValue));
        await app.FindsAsync([1, 2], Did("a", DateOnly.MinValue, DateOnly.MaxValue));
        await app.FindsAsync([2], Filter.SessionCount().Max().BetweenDates(Noon, DateTimeOffset.MaxValue).EqualTo(1));
        await app.FindsAsync([1], Filter.EventCount("a").Count().InLast(TimeSpan.FromDays(1_000_000)).EqualTo(1));
        await app.FindsAsync([1], Filter.EventCount("a").Count().InLast(TimeSpan.MaxValue).EqualTo(1));
        await app.FindsAsync([1], Filter.Number("n").Sum().BetweenDates(DateOnly.MinValue, DateOnly.MaxValue).EqualTo(5));
        await app.FindsAsync([1, 2], Filter.Date("t").IsBefore(Noon));
        await app.FindsAsync([4, 5], Filter.Datetime("t").IsAfter(Noon));
        await app.FindsAsync([1], Filter.Datetime("t").EqualTo(DateTime.MinValue) & Filter.Text("t").Contains("T"));
        await app.FindsAsync([5], Filter.Datetime("t").EqualTo(DateTime.MaxValue));
        await app.FindsAsync([], Filter.Datetime("t").IsAfter(DateTime.MaxValue));
        await app.FindsAsync([], Filter.Date("t").IsBefore(DateOnly.MinValue) & Filter.Text("t").EqualTo("0001-01-01"));
    }

    [Theory, OnBoth]
    public async Task An_edge_widens_to_its_whole_day_where_the_raw_events_are_gone(Db db)
    {
        await using var app = await StartAsync(db, users: 6);
        await app.EachDidAsync(
            "a", "2026-03-01T06:00Z", "2026-06-09T06:00Z", "2026-06-09T18:00Z", "2026-06-10T06:00Z", "2026-06-10T18:00Z");
        var (day, midnight) = (DayCalendar.NumberOf(new(2026, 6, 10)), Instant.From(new DateTime(2026, 6, 10)));
        var runtime = app.Get<StickleRuntime>();
        var tables = runtime.Storage.Tables.For(runtime.Models.Of(typeof(User)));
        await app.SqlAsync(all => $"UPDATE {all.Settings} SET raw_from_day = {day}");
        await app.SqlAsync(_ => $"DELETE FROM {tables.Events} WHERE at < {midnight}");

        await using var restarted = await StartAsync(db, setup: new() { Database = app.Database });

        await restarted.FindsAsync([2, 3, 4], Did("a", "2026-06-09T12:00Z", "2026-06-10T12:00Z"));
        await restarted.FindsAsync([2, 3], Did("a", "2026-06-09T11:00Z", "2026-06-09T12:00Z"));
        await restarted.FindsAsync([1, 2, 3], Did("a", "2026-03-01T12:00Z", "2026-06-09T12:00Z"));
        await restarted.FindsAsync([1], Did("a", "2026-03-01T12:00Z", "2026-06-09T00:00Z"));
        await restarted.FindsAsync([5], Did("a", "2026-06-10T12:00Z", "now"));
        await restarted.AssertVerifiesAsync();
    }
}

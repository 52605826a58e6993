using static Stickle.Tests.Filters.Checks;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class ActivityTests
{
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);

    [Theory, OnBoth]
    public async Task Counts_aggregate_by_day_and_values_by_event(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await Task.WhenAll(
            app.PaidAsync(1, "-3d", 10, 20, null), app.PaidAsync(1, "-2d", 60), app.PaidAsync(1, "-1d", null, null));
        var (count, value) = (Filter.EventCount("buy"), Filter.EventValue("buy"));

        foreach (var (aggregate, expected) in new[]
        {
            (count.Count(), 6), (count.Sum(), 6), (count.Avg(), 2), (count.Min(), 1), (count.Max(), 3), (count.ActiveDays(), 3),
            (value.Count(), 3), (value.Sum(), 90), (value.Avg(), 30),
            (value.Min(), 10), (value.Max(), 60), (value.ActiveDays(), 2),
        })
        {
            await app.FindsAsync([1], aggregate.InLast(Week).EqualTo(expected));
        }

        await app.FindsAsync([], Did("Buy", "-7d", "now") | Did("buy ", "-7d", "now") | Did("b%", "-7d", "now"));
    }

    [Theory, OnBoth]
    public async Task With_no_activity_totals_are_zero_and_the_other_aggregates_have_no_value(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        await Task.WhenAll(app.PaidAsync(1, "-1d", 1), app.PaidAsync(2, "-8d", 1));
        var value = Filter.EventValue("buy");

        foreach (var total in new[] { value.Count(), value.Sum(), value.ActiveDays(), Filter.SessionCount().Count() })
        {
            await app.FindsAsync([2, 3], total.InLast(Week).EqualTo(0));
            await app.FindsAsync([1, 2, 3], total.InLast(Week).LessThan(3));
        }

        foreach (var other in new[] { value.Avg(), value.Min(), value.Max(), Filter.SessionCount().Avg() })
        {
            await app.FindsAsync([1], other.InLast(Week).NotEqualTo(7));
            await app.FindsAsync([2, 3], !other.InLast(Week).LessThan(3));
        }
    }

    [Theory, OnBoth]
    public async Task Values_are_exact_to_six_places_and_means_are_never_rounded(Db db)
    {
        await using var app = await StartAsync(db, users: 4);
        await Task.WhenAll(
            app.PaidAsync(1, "-1d", 0.1m, 0.2m), app.PaidAsync(2, "-1d", 1, 0, 0),
            app.PaidAsync(3, "-1d", 0.0000025m), app.PaidAsync(4, "-1d", -0.0000025m));
        var (sum, mean) = (Filter.EventValue("buy").Sum().InLast(Week), Filter.EventValue("buy").Avg().InLast(Week));

        await app.FindsAsync([1], sum.EqualTo(0.3m));
        await app.FindsAsync([3, 4], sum.EqualTo(0.000003m) | sum.EqualTo(-0.000003m));
        await app.FindsAsync(
            [2], mean.GreaterThan(0.3333333333333333333333333333m) & mean.LessThan(0.3333333333333333333333333334m));
        await app.FindsAsync([], mean.EqualTo(1m / 3));
    }

    [Theory, OnBoth]
    public async Task Huge_sums_stay_exact_and_a_value_past_the_limit_is_refused(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        await app.PaidAsync(1, "-1d", [.. Enumerable.Repeat<decimal?>(1e15m, 200), 0.000001m]);
        await Task.WhenAll(
            Enumerable.Range(1, 3).Select(day => app.Tracker.SetAttributeAsync(U(2), "n", decimal.MaxValue, $"-{day}d")));
        var sum = Filter.EventValue("buy").Sum().InLast(Week);

        await app.FindsAsync([1], sum.EqualTo(200_000_000_000_000_000.000001m));
        await app.FindsAsync([1, 2, 3], sum.Between(decimal.MinValue, decimal.MaxValue));
        await app.FindsAsync([1, 2, 3], Filter.SessionCount().Count().InLast(Week).Between(decimal.MinValue, decimal.MaxValue));
        await app.FindsAsync([2], Filter.Number("n").Sum().InLast(Week).GreaterThan(decimal.MaxValue));
        await app.FindsAsync([2], Filter.Number("n").Avg().InLast(Week).EqualTo(decimal.MaxValue));
        var error = await Assert.ThrowsAsync<StickleInputException>(() => app.PaidAsync(1, "now", 1e15m + 1));
        Assert.Contains("past the limit", error.Message);
    }

    [Theory, OnBoth]
    public async Task A_request_counts_once_under_its_path_however_spelt_and_once_under_its_route(Db db)
    {
        await using var app = await StartAsync(db, users: 4);
        await app.Tracker.TrackRequestAsync(U(1), "/Orders/7/?tab=items", "orders/{id:int}");
        await app.Tracker.TrackRequestAsync(U(2), "/orders/8", "/orders/{id}");
        await app.Tracker.TrackRequestAsync(U(3), "/orders", "/Orders/");
        await app.Tracker.TrackAsync(U(4), "/orders");

        foreach (var (start, end) in new[] { ("-1h", "now"), ("2026-06-15", "2026-06-15"), ("-90d", "+2d") })
        {
            await app.FindsAsync([1], Filter.RequestCount("/orders/7").Count().BetweenDates(start, end).EqualTo(1));
            await app.FindsAsync([1, 2], Filter.RequestCount("/orders/{id}").Count().BetweenDates(start, end).EqualTo(1));
            await app.FindsAsync([3], Filter.RequestCount("/ORDERS/?x=1").Count().BetweenDates(start, end).EqualTo(1));
        }
    }

    [Theory, OnBoth]
    public async Task A_session_belongs_to_its_start_and_a_late_event_can_join_two_across_midnight(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        await app.DidAtAsync(1, "a", "2026-06-10T23:30Z", "2026-06-11T00:30Z");
        await app.DidAtAsync(2, "a", "2026-06-10T23:45Z", "2026-06-11T00:15:00.000001Z");
        await app.Tracker.TrackAsync(U(3), "a", at: "2026-06-11T09:00Z", offline: true);
        await app.Tracker.TrackAsync(U(2), "a", at: "2026-06-11T00:00Z", offline: true);
        static Filter OneOn(string day) => Filter.SessionCount().Count().BetweenDates(day, day).EqualTo(1);

        await app.FindsAsync([1, 2], OneOn("2026-06-11"));
        await app.Tracker.TrackRequestAsync(U(1), "/", at: "2026-06-11T00:00Z");
        await app.FindsAsync([2], OneOn("2026-06-11"));
        await app.FindsAsync([1, 2], OneOn("2026-06-10"));
    }

    [Theory, OnBoth]
    public async Task An_id_counts_once_for_a_subject_and_name_and_a_fact_waits_for_its_row(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.Tracker.TrackAsync(U(1), "a", at: "-1d", id: "x");
        await app.Tracker.TrackAsync(U(1), "a", at: "-2d", id: "x");
        await app.Tracker.TrackAsync(U(1), "b", id: "x");
        await app.Tracker.TrackAsync(U(2), "a", id: "x");
        var once = Filter.EventCount("a").Count().InLast(Week).EqualTo(1);

        await app.FindsAsync([1], once & Did("b", "-1d", "now"));
        await app.FindsAsync([1], once);
        await app.AddAsync(new User { Id = 2 });
        await app.FindsAsync([1, 2], once);
    }
}

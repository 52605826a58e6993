using System.Globalization;
using static Stickle.Tests.Filters.Checks;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

/// <summary>Questions that analytics tools are known to answer wrongly.</summary>
public class CommonPitfallTests
{
    [Theory, OnBoth]
    public async Task Bought_zero_times_and_purely_negative_filters_find_people_with_no_events(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        var never = Filter.EventCount("buy").Count().InLast(TimeSpan.FromDays(30)).EqualTo(0);
        await app.FindsAsync([1, 2, 3], never);
        await Task.WhenAll(app.DidAtAsync(1, "buy", "-1d"), app.DidAtAsync(2, "look", "-1d"));

        await app.FindsAsync([2, 3], never);
        await app.FindsAsync([2, 3], !Did("buy", "-90d", "now"));
        await app.FindsAsync(
            [3], !Did("buy", "-30d", "now") & !Did("look", "-30d", "now") & Filter.Text("plan").NotEqualTo("pro"));
    }

    [Theory, OnBoth]
    public async Task Values_compare_by_what_they_mean_and_not_by_how_they_are_spelt(Db db)
    {
        await using var app = await StartAsync(db, users: 4);
        await app.EachHasAsync("n", 9, "10", 100, "n/a");
        await app.EachHasAsync("code", "a_b", "axb");
        await app.EachHasAsync("seen", "2026-03-01T10:00+02:00", "2026-03-01T08:00-02:00");
        await app.EachDidAsync("a", "2026-03-01T10:00+02:00", "2026-03-01T08:00-02:00");

        await app.FindsAsync([2, 3], Filter.Number("n").GreaterThan(9));
        await app.FindsAsync([1], Filter.Text("code").Contains("a_b"));
        await app.FindsAsync([1], Filter.Datetime("seen").IsBefore("2026-03-01T08:30Z"));
        await app.FindsAsync([1], Did("a", "2026-03-01", "2026-03-01T08:30Z"));
    }

    [Theory, OnBoth]
    public async Task A_DateTime_of_any_kind_is_accepted_and_an_unspecified_one_is_UTC(Db db)
    {
        await using var app = await StartAsync(db, users: 4, new() { Options = options => options.TimeZone = "Africa/Cairo" });
        DateTime[] kinds = [Noon.UtcDateTime, Noon.LocalDateTime, Noon.DateTime];
        await app.EachDidAsync("a", [.. kinds.Select(time => (StickleTime)time)]);
        await app.EachHasAsync("t", [.. kinds.Cast<object>()]);

        foreach (var time in kinds)
        {
            await app.FindsAsync([1, 2, 3], Did("a", time, time.AddSeconds(1)));
            await app.FindsAsync([1, 2, 3], Filter.Datetime("t").EqualTo(time));
        }
    }

    [Theory]
    [OnBoth("tr-TR")]
    [OnBoth("de-DE")]
    [OnBoth("ar-SA")]
    public async Task The_culture_changes_no_result(Db db, string culture)
    {
        CultureInfo.CurrentCulture = new(culture);
        Assert.NotEqual("1.5", 1.5m.ToString(CultureInfo.CurrentCulture));
        await using var app = await StartAsync(db, users: 3);
        await app.EachHasAsync("TITLE", "FILE", "file", "fuel");
        await app.EachHasAsync("n", -1.5, "-1.5", "-1,5");
        await app.EachHasAsync("d", new DateOnly(2026, 3, 1), "2026-03-01T10:00Z", "2026-01-03");
        await Task.WhenAll(app.PaidAsync(1, "-1.5h", 1_234.5m), app.PaidAsync(2, "-1d", 12_345));
        await app.Tracker.TrackRequestAsync(U(3), "/INDEX");
        (int[] Keys, Filter Filter)[] cases =
        [
            ([1, 2], Filter.Text("TITLE").BeginsWith("FI") & Filter.Text("TITLE").Contains("il")),
            ([1, 2], Filter.Number("n").EqualTo(-1.5m) & Filter.Text("n").EqualTo("-1.5")),
            ([1, 2], Filter.Date("d").EqualTo(new DateOnly(2026, 3, 1))),
            ([1], Filter.EventValue("buy").Min().BetweenDates(Noon.AddDays(-2), "-0.5s").EqualTo(1_234.5m)),
            ([3], Filter.RequestCount("/index").ActiveDays().Increased().BetweenDateRanges(("-2d", "-1d"), ("-1d", "now"))),
        ];

        foreach (var (keys, filter) in cases)
        {
            await app.FindsAsync(keys, filter);
            await app.FindsAsync(keys, Filter.FromJson(filter.ToJson()));
        }

        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task An_older_value_that_arrives_late_does_not_replace_a_newer_one(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.Tracker.SetAttributeAsync(U(1), "plan", "pro", "-1d");
        await app.Tracker.SetAttributeAsync(U(1), "plan", "trial", "-2d");
        await Task.WhenAll(
            app.Tracker.SetAttributeAsync(U(2), "plan", "pro", "-1d"), app.Tracker.SetAttributeAsync(U(2), "plan", null, "-2d"));

        await app.FindsAsync([1, 2], Filter.Text("plan").EqualTo("pro"));
    }

    // The character is a number, because the test runner cannot carry a lone surrogate in a string.
    [Theory]
    [OnBoth(0)]
    [OnBoth(0xD83D)]
    public async Task A_NUL_or_a_lone_surrogate_in_one_event_of_100_costs_none_of_them(Db db, int character)
    {
        await using var app = await StartAsync(db, users: 3);
        var odd = $"a{(char)character}b";
        for (var i = 0; i < 100; i++)
        {
            var text = i == 50 ? odd : $"text {i}";
            app.Tracker.Track(U(1), "a", properties: new Dictionary<string, string> { [text] = text }, id: text);
        }

        await Task.WhenAll(
            app.Tracker.TrackAsync(U(2), odd),
            app.Tracker.TrackRequestAsync(U(2), odd),
            app.Tracker.SetAttributeAsync(U(2), odd, odd));
        await app.Tracker.FlushAsync();

        await app.FindsAsync([1], Filter.EventCount("a").Count().InLast(TimeSpan.FromDays(1)).EqualTo(100));
        foreach (var text in new[] { odd, "a\uFFFDb" })
        {
            var requested = Filter.RequestCount(text).Count().InLast(TimeSpan.FromDays(1)).EqualTo(1);
            await app.FindsAsync([2], Did(text, "-1d", "now") & requested & Filter.Text(text).EqualTo(text));
        }

        Assert.Empty(app.Log);
    }
}

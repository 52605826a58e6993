using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class AttributeTests
{
    [Theory, OnBoth]
    public async Task Values_with_one_timestamp_resolve_alike_in_either_order_of_arrival(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        (string? Loser, string Winner)[] ties = [("a", "b"), ("B", "a"), ("10", "9"), (null, ""), ("\uFF5E", "😀")];

        foreach (var (index, (loser, winner)) in ties.Index())
        {
            foreach (var (user, value) in new[] { (1, loser), (1, winner), (2, winner), (2, loser) })
            {
                await app.Tracker.SetAttributeAsync(U(user), $"tie{index}", value, Noon);
            }

            await app.FindsAsync([1, 2], Filter.Text($"tie{index}").EqualTo(winner));
        }
    }

    [Theory, OnBoth]
    public async Task Under_a_frozen_clock_the_last_call_wins_and_every_call_is_recorded(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        foreach (var value in new[] { 9, 1, 1 })
        {
            await app.Tracker.SetAttributeAsync(U(1), "n", value);
        }

        await app.Tracker.SetAttributeAsync(U(1), "n", 7, Noon);
        await app.Tracker.SetAttributeAsync(U(1), "n", "n/a", "-1h");

        await app.FindsAsync([1], Filter.Number("n").EqualTo(1));
        await app.FindsAsync([1], Filter.Number("n").Count().InLast(TimeSpan.FromDays(1)).EqualTo(4));
    }

    [Theory, OnBoth]
    public async Task Missing_and_null_are_the_same_and_a_value_of_another_type_passes_no_test(Db db)
    {
        await using var app = await StartAsync(db, users: 6);
        await app.EachHasAsync("v", true, "False", 5, "n/a", null);

        await app.FindsAsync([5, 6], Filter.Number("v").IsNull());
        await app.FindsAsync([1, 2, 3, 4], Filter.Date("v").IsNotNull());
        await app.FindsAsync([2, 5, 6], Filter.Boolean("v").IsNotTrue());
        await app.FindsAsync([1, 5, 6], Filter.Boolean("v").IsNotFalse());
        await app.FindsAsync([3, 5, 6], Filter.Number("v").NotEqualTo(1));
        await app.FindsAsync([5, 6], Filter.Datetime("v").NotEqualTo(Noon));
        await app.FindsAsync([1, 2, 3, 5, 6], Filter.Text("v").NotEqualTo("n/a"));
        await app.FindsAsync([1, 2, 3, 4], Filter.Text("v").Contains(""));
        await app.FindsAsync([1, 2, 4, 5, 6], !Filter.Number("v").EqualTo(5));
    }

    [Theory, OnBoth]
    public async Task Text_that_reads_as_a_number_compares_as_one(Db db)
    {
        await using var app = await StartAsync(db, users: 9);
        await app.EachHasAsync("v", 10.0, " 10 ", "1e1", "010.00", "1,0", "NaN", double.PositiveInfinity, "1e400", "");

        await app.FindsAsync([1, 2, 3, 4], Filter.Number("v").Between(10, 10));
        await app.FindsAsync([1, 2, 3, 4], Filter.Number("v").Between(decimal.MinValue, decimal.MaxValue));
    }

    [Theory, OnBoth]
    public async Task Dates_compare_days_in_the_zone_and_datetimes_compare_instants(Db db)
    {
        await using var app = await StartAsync(db, users: 6, new() { Options = options => options.TimeZone = "Asia/Kathmandu" });
        await app.EachHasAsync("t", "2026-06-15", "2026-06-15 18:14:59", "2026-06-15T18:15Z", "2026-06-16", "2026-02-30", Noon);
        var (date, instant) = (Filter.Date("t"), Filter.Datetime("t"));

        await app.FindsAsync([1, 2, 6], date.EqualTo(Noon));
        await app.FindsAsync([1, 2, 6], instant.EqualTo("2026-06-15"));
        await app.FindsAsync([3, 4], instant.EqualTo("2026-06-16T00:00+05:45"));
        await app.FindsAsync([3, 4], date.OccurredAfter(Noon));
        await app.FindsAsync([2, 3, 4], instant.OccurredAfter(Noon));
        await app.FindsAsync([2, 3, 4, 6], instant.Between(Noon, "2026-06-15T18:15Z"));
        await app.FindsAsync([2], date.WillOccurBefore("2026-06-16"));
        await app.FindsAsync([2, 3, 4], date.WillOccurAfter("2020-01-01"));
    }

    [Theory, OnBoth]
    public async Task Searching_text_ignores_case_in_every_script_while_equality_is_exact(Db db)
    {
        await using var app = await StartAsync(db, users: 8);
        await app.EachHasAsync("v", "Émile", "émile", "Emile", "ΟΔΟΣ", "Straße", "İzmir", "МОСКВА", "\U00010400x");
        var text = Filter.Text("v");

        await app.FindsAsync([1], text.EqualTo("Émile"));
        await app.FindsAsync([1, 2], text.Contains("émi"));
        await app.FindsAsync([4], text.EndsWith("ος") & text.EndsWith("οσ"));
        await app.FindsAsync([5], text.EndsWith("SSE") & text.Contains("ẞ"));
        await app.FindsAsync([6], text.BeginsWith("iz"));
        await app.FindsAsync([7], text.BeginsWith("моск"));
        await app.FindsAsync([8], text.BeginsWith("\U00010428"));
        await app.FindsAsync([], text.EndsWith("an Émile") | text.BeginsWith("mile"));
    }

    [Theory, OnBoth]
    public async Task No_character_is_special_in_a_name_or_a_value(Db db)
    {
        const string Name = "it's {0} @p0; --";
        await using var app = await StartAsync(db, users: 6);
        await app.EachHasAsync(Name, "50%", "500", @"a\b", "ab", "'; {1} $1", "[a]*?");
        var text = Filter.Text(Name);

        await app.FindsAsync([1], text.EndsWith("%") | text.BeginsWith("5%") | text.Contains("_"));
        await app.FindsAsync([3], text.Contains(@"\") | text.Contains(@"\b"));
        await app.FindsAsync([5], text.EqualTo("'; {1} $1"));
        await app.FindsAsync([6], text.BeginsWith("[a]*"));
    }
}

using Stickle.Filters;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class DeltaTests
{
    [Theory, OnBoth]
    public async Task A_test_applies_to_the_size_of_a_change_and_a_side_with_no_value_matches_nothing(Db db)
    {
        await using var app = await StartAsync(db, users: 6);
        (decimal?[] Before, decimal?[] After)[] payments = [([10], [13]), ([10], [7]), ([10], [10]), ([], [5]), ([5], [])];
        await Task.WhenAll(payments.SelectMany((paid, index) =>
            new[] { app.PaidAsync(index + 1, "-10d", paid.Before), app.PaidAsync(index + 1, "-1d", paid.After) }));
        var (sum, mean) = (Filter.EventValue("buy").Sum(), Filter.EventValue("buy").Avg());

        await app.FindsAsync([1, 4], WeekOnWeek(sum.Increased()));
        await app.FindsAsync([2, 5], WeekOnWeek(sum.Decreased()));
        await app.FindsAsync([1, 2, 4, 5], WeekOnWeek(sum.Changed()));
        await app.FindsAsync([2], WeekOnWeek(sum.Decreased()).EqualTo(3));
        await app.FindsAsync([1, 2], WeekOnWeek(sum.Changed()).LessThan(4));
        await app.FindsAsync([], WeekOnWeek(sum.Changed()).LessThanOrEqualTo(0));
        await app.FindsAsync([1, 2], WeekOnWeek(mean.Changed()));
        await app.FindsAsync([3, 4, 5, 6], !WeekOnWeek(mean.Changed()));
    }

    [Theory, OnBoth]
    public async Task Without_an_aggregate_it_compares_the_values_in_force_at_the_ends_of_the_ranges(Db db)
    {
        await using var app = await StartAsync(db, users: 6);
        (int User, string At, object? Value)[] history =
        [
            (1, "-300d", 10), (1, "-3d", 99), (1, "now", 15), (1, "+1d", 0),
            (2, "-8d", 10), (2, "-7d", 4),
            (3, "-1d", 10),
            (4, "-8d", 10), (4, "-2d", 20), (4, "-1d", null),
            (5, "-9d", 10), (5, "-8d", "n/a"), (5, "-1d", 20),
            (6, "-8d", 10),
        ];
        await Task.WhenAll(history.Select(entry => app.Tracker.SetAttributeAsync(U(entry.User), "n", entry.Value, entry.At)));

        await app.FindsAsync([1], WeekOnWeek(Filter.Number("n").Increased()).EqualTo(5));
        await app.FindsAsync([2], WeekOnWeek(Filter.Number("n").Decreased()).EqualTo(6));
        await app.FindsAsync([1, 2], WeekOnWeek(Filter.Number("n").Changed()));
    }

    private static DeltaFilter WeekOnWeek(DeltaStep delta) => delta.BetweenDateRanges(("-14d", "-7d"), ("-7d", "now"));
}

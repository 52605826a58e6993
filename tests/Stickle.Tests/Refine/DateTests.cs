using System.Globalization;
using System.Security.Claims;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class DateTests(Staff staff)
{
    [Theory, OnBoth]
    public async Task Days_are_whole_between_is_inclusive_and_relative_days_count_from_today(Db kind)
    {
        using var visit = staff[kind].Visit();
        await visit.CheckAsync("""
            review_on eq 'date1':'2026-06-18' -> 2
            review_on dne 'date1':'2026-06-18' -> 1 3 4 5 6
            review_on gte 'date1':'2026-06-18' -> 2 3
            review_on lte 'date1':'2026-06-18' -> 1 2 4 5
            review_on btwn 'date1':'2026-06-11','date2':'2026-06-18' -> 1 2 4
            review_on nbtwn 'date1':'2026-06-11','date2':'2026-06-18' -> 3 5 6
            review_on gt 'days':3,'modifier':'from_now' -> 3
            review_on gt 'days':4,'modifier':'ago' -> 5
            review_on gt 'days':'3','modifier':'ago' -> 4 5
            review_on lt 'days':4,'modifier':'from_now' -> 1 2 4 5
            review_on lt 'days':4,'modifier':'ago' -> 1 2 3
            review_on exct 'days':4,'modifier':'ago' -> 4
            review_on exct 'days':0,'modifier':'from_now' -> 1
            review_on st -> 1 2 3 4 5
            review_on nst -> 6
            seen_at btwn 'date1':'0002-01-01','date2':'9998-12-31' -> 1 2 3 4 5
            seen_at lte 'date1':'9999-12-31' -> date1: Date must be a date such as 2026-03-01.
            review_on eq 'date1':'2026-02-30' -> date1: Date must be a date such as 2026-03-01.
            review_on btwn 'date1':'2026-06-11' -> date2: End date is required.
            review_on btwn 'date1':'2026-06-11','date2':'2026-06-10' -> date2: The end date is before the start.
            review_on gt 'days':1.5 -> days: Days must be a whole number. modifier: Direction is required.
            review_on gt 'days':-1,'modifier':'ago' -> days: Days must be at least 0.
            review_on gt 'days':1e9,'modifier':'ago' -> days: Days must be at most 36500.
            review_on gt 'days':1,'modifier':'hence' -> modifier: Direction must be one of: ago, from_now.
            """);
    }

    [Theory, OnBoth]
    public async Task The_first_of_March_is_the_users_own_however_the_instant_is_stored(Db kind)
    {
        foreach (var (zone, on, upTo) in new[] { ("UTC", "1 2", "1 2 5"), ("America/Chicago", "2 3", "1 2 3 5") })
        {
            using var visit = staff[kind].Visit(trial: conditions => Array.ForEach<DateCondition>(
                [
                    conditions.DateWithTime(e => e.ClockedIn, "a"),
                    conditions.Date(e => e.ClockedIn, "b").AttributeIsDateWithTime(),
                    conditions.DateWithTime(e => e.SeenAt, "c"),
                    conditions.DateWithTime(e => e.PackedAt, "d"),
                    conditions.UnixTimestamp(e => e.Stamp, "e"),
                    conditions.Date(e => e.Stamp, "f"),
                    conditions.DateWithTime(e => e.WallClock, "g").DatabaseTimeZone("America/Chicago"),
                    conditions.DateWithTime(e => e.WallClock!.Value.AddMinutes(-e.OffsetMinutes), "h"),
                ],
                condition => condition.UserTimeZone(zone)));

            await visit.CheckAsync(string.Join('\n', "abcdefgh".Select(id =>
                $"{id} eq 'date1':'2020-03-01' -> {on}\n{id} lte 'date1':'2020-03-01' -> {upTo}")));
        }
    }

    [Theory, OnBoth]
    public async Task A_zone_may_come_from_the_viewer_and_then_the_meaning_depends_on_them(Db kind)
    {
        var outcomes = new List<(string, bool, string, bool)>();
        foreach (var viewer in new[] { 1, 2, 3 })
        {
            using var visit = staff[kind].Visit(viewer, conditions =>
            {
                conditions.DateWithTime(e => e.ClockedIn).UserTimeZone(context => context.User.FindFirstValue("zone"));
                conditions.Date(e => e.ClockedIn, "day").UserTimeZone(context => context.User.FindFirstValue("zone"));
            });
            var instant = await visit.ApplyAsync("clocked_in eq 'date1':'2020-03-01'");
            var day = await visit.ApplyAsync("day eq 'date1':'2020-03-01'");
            outcomes.Add(
                (await Visit.OutcomeAsync(instant), instant.DependsOnViewer, await Visit.OutcomeAsync(day), day.DependsOnViewer));
        }

        Assert.Equal([("1 2", true, "1 2", false), ("2 3", true, "1 2", false), ("1 2", true, "1 2", false)], outcomes);
    }

    [Theory, OnBoth]
    public async Task Today_is_the_users_today(Db kind)
    {
        using var visit =
            staff[kind].Visit(trial: conditions => conditions.Date(e => e.ReviewOn).UserTimeZone("Pacific/Kiritimati"));
        await visit.CheckAsync("review_on exct 'days':1,'modifier':'ago' -> 1");
    }

    [Fact]
    public async Task Dates_read_as_words_with_their_zone_if_asked()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using var visit = staff[Db.Sqlite].Visit(trial: conditions =>
        {
            conditions.Date(e => e.ReviewOn);
            conditions.DateWithTime(e => e.ClockedIn).WithHumanReadableTimeZone();
        });

        Assert.Equal(
            ("Review On is more than 3 days from now", "Clocked In is between 03/01/2020 and 03/05/2020 (UTC)"),
            (
                (await visit.ApplyAsync("review_on gt 'days':3,'modifier':'from_now'")).Text,
                (await visit.ApplyAsync("clocked_in btwn 'date1':'2020-03-01','date2':'2020-03-05'")).Text));
    }
}

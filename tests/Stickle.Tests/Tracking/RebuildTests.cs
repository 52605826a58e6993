using Stickle.Models;
using Stickle.Rollups;
using Stickle.Storage;
using Stickle.Time;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Tracking;

public class RebuildTests
{
    [Theory, OnBoth]
    public async Task Verify_names_each_kind_of_damage_and_rebuild_mends_it(Db db)
    {
        await using var app = await StartAsync(db, users: 4);
        foreach (var user in Enumerable.Range(1, 4))
        {
            await app.Tracker.TrackAsync(U(user), "purchase", value: 1.5m);
            await app.Tracker.TrackRequestAsync(U(user), "/orders/1", "/orders/{id}", at: app.Now.AddDays(-1));
            await app.Tracker.SetAttributeAsync(U(user), "plan", "pro");
        }

        await Damage(t => $"UPDATE {t.Daily} SET value_sum = '1.500001' WHERE subject = 1 AND value_count > 0");
        await Damage(t => $"DELETE FROM {t.Sessions} WHERE subject = 2");
        await Damage(t => $"UPDATE {t.Attributes} SET text = 'free' WHERE subject = 3");
        await Damage(t => $"UPDATE {t.AttributeHistory} SET day = 0 WHERE subject = 4");
        await Damage(t => $"UPDATE {t.AttributeHistory} SET replaced_at = at WHERE subject = 1");
        await Damage(t => db == Db.Postgres ? (Sql)$"UPDATE {t.Totals} SET total = 9 WHERE subject = 4" : (Sql)$"SELECT 1");
        var found = await app.Get<RollupVerifier>().VerifyAsync(null, default);
        await app.Get<RollupRebuilder>().RebuildAsync(null, default);

        string[] totals = db == Db.Postgres ? ["running totals: 4"] : [];
        Assert.Equal(
            ["sessions: 2", "daily rollups: 1,2", .. totals, "current attributes: 3", "times of attribute history: 1,4"],
            found.Select(mismatch => $"{mismatch.Table}: {string.Join(',', mismatch.Examples)}"));
        await app.AssertVerifiesAsync();
        Assert.Equal([1, 2, 3, 4], await app.MatchAsync(
            Filter.EventValue("purchase").Sum().BetweenDates("2026-06-15", "2026-06-15").EqualTo(1.5m)
            & Filter.SessionCount().Count().BetweenDates("2026-01-01", "2026-06-15").EqualTo(2)
            & Filter.RequestCount("/orders/{id}").Count().BetweenDates("2026-06-14", "2026-06-14").EqualTo(1)
            & Filter.Text("plan").EqualTo("pro")));

        Task Damage(Func<SubjectTables, Sql> sql) => app.SqlAsync(tables => sql(tables.For(KeyType.Integer)));
    }

    [Theory, OnBoth]
    public async Task Another_zone_or_gap_is_an_error_until_a_rebuild_and_none_adopts_the_databases(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.Tracker.TrackAsync(U(1), "a", at: "2026-06-10T01:00:00Z");
        await app.Tracker.TrackAsync(U(1), "a", at: "2026-06-10T01:45:00Z");
        TestSetup With(Action<StickleOptions>? options) => new() { Database = app.Database, Options = options };
        var changed = With(options => (options.TimeZone, options.SessionGap) = ("America/New_York", TimeSpan.FromHours(1)));

        var zone = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync<AppDb>(db, changed));
        var gap = await Assert.ThrowsAsync<InvalidOperationException>(
            () => StartAsync<AppDb>(db, With(options => options.SessionGap = TimeSpan.FromHours(1))));
        await using (var tool = new TestApp<AppDb>(app.Database, changed))
        {
            await tool.Get<RollupRebuilder>().RebuildAsync(null, default);
        }

        // The first host still runs, and learns of the change as it writes.
        await app.Tracker.TrackAsync(U(1), "a", at: "2026-06-10T02:30:00Z");
        await using var adopting = await StartAsync<AppDb>(db, With(null));

        Assert.Contains("is America/New_York, but this database counts its days in UTC", zone.Message);
        Assert.Contains("dotnet stickle rebuild", gap.Message);
        Assert.Equal([1], await adopting.MatchAsync(
            Filter.EventCount("a").Count().BetweenDates("2026-06-09", "2026-06-09").EqualTo(3)
            & Filter.SessionCount().Count().BetweenDates("2026-06-09", "2026-06-09").EqualTo(1)));
        await adopting.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Verify_and_rebuild_leave_alone_the_days_whose_raw_events_are_gone(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        foreach (var at in new[] { "2026-06-01T10:00Z", "2026-06-09T23:50Z", "2026-06-10T00:10Z", "2026-06-11T10:00Z" })
        {
            await app.Tracker.TrackAsync(U(1), "a", at: at);
        }

        var kept = Instant.From(new DateTime(2026, 6, 10));
        await app.SqlAsync(t => $"DELETE FROM {t.For(KeyType.Integer).Events} WHERE at < {kept}");
        await app.SqlAsync(t => $"UPDATE {t.Settings} SET raw_from_day = {DayCalendar.NumberOf(new(2026, 6, 10))}");
        await app.AssertVerifiesAsync();
        await app.Get<RollupRebuilder>().RebuildAsync(null, default);

        Assert.Equal([1], await app.MatchAsync(
            Filter.EventCount("a").Count().BetweenDates("2026-01-01", "now").EqualTo(4)
            & Filter.SessionCount().Count().BetweenDates("2026-06-01", "now").EqualTo(3)));
    }
}

using System.Text.Json.Nodes;
using Stickle.Models;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Tracking;

public class TrackerTests
{
    internal static Filter Times(int count, string name = "purchase") =>
        Filter.EventCount(name).Count().InLast(TimeSpan.FromDays(400)).EqualTo(count);

    [Theory, OnBoth]
    public async Task An_event_is_stored_whole_by_the_time_its_call_returns(Db db)
    {
        await using var app = await StartAsync(db);
        var properties = new
        {
            PlanName = "pro",
            Day = DayOfWeek.Friday,
            Extra = new Dictionary<string, int> { ["As Written"] = 1 },
        };

        await app.Tracker.TrackAsync(new User { Id = 7 }, "purchase", 49.9000004m, properties, id: "order-17");

        var row = Assert.Single(
            await app.SqlAsync(t => $"SELECT subject, value, id, properties FROM {t.For(KeyType.Integer).Events}"));
        var cells = row.Split('|');
        Assert.Equal(
            ("7", 49.9m, "order-17"),
            (cells[0], decimal.Parse(cells[1], System.Globalization.CultureInfo.InvariantCulture), cells[2]));
        Assert.True(JsonNode.DeepEquals(
            JsonNode.Parse("""{"plan_name": "pro", "day": "Friday", "extra": {"As Written": 1}}"""), JsonNode.Parse(cells[3])));
    }

    [Theory, OnBoth]
    public async Task An_id_counts_once_for_each_subject_and_name_whatever_time_it_comes_with(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.AddAsync(new Company { Id = 1 });

        app.Tracker.Track(U(1), "purchase", id: "x");
        app.Tracker.Track(U(1), "purchase", id: "x");
        await app.Tracker.FlushAsync();
        await app.Tracker.TrackAsync(U(1), "purchase", id: "x", at: app.Now.AddDays(-90));
        await app.Tracker.TrackAsync(U(1), "refund", id: "x");
        await app.Tracker.TrackAsync(U(2), "purchase", id: "x");
        await app.Tracker.TrackAsync(new Company { Id = 1 }, "purchase", id: "x");

        Assert.Equal([1, 2], await app.MatchAsync(Times(1)));
        Assert.Equal([1], await app.MatchAsync(Times(1, "refund")));
        Assert.Equal(1, await app.Db.Companies.StickleWhere(Times(1)).CountAsync());
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task A_fact_about_a_key_with_no_row_counts_once_the_row_exists(Db db)
    {
        await using var app = await StartAsync(db);

        await app.Tracker.TrackAsync(StickleSubject.Of<User>("42"), "purchase");
        var before = await app.MatchAsync(Times(1));
        await app.AddAsync(new User { Id = 42 });

        Assert.Empty(before);
        Assert.Equal([42], await app.MatchAsync(Times(1)));
    }

    [Theory, OnBoth]
    public async Task A_late_event_joins_two_sessions_and_an_offline_one_makes_none(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        var midnight = new DateTimeOffset(2026, 6, 10, 0, 0, 0, TimeSpan.Zero);
        var sessions = Filter.SessionCount().Count().InLast(TimeSpan.FromDays(90));
        await app.Tracker.TrackAsync(U(1), "a", at: midnight.AddMinutes(-30));
        await app.Tracker.TrackRequestAsync(U(1), "/", at: midnight.AddMinutes(30));

        await app.Tracker.TrackAsync(U(1), "a", at: midnight, offline: true);
        Assert.Equal([1], await app.MatchAsync(sessions.EqualTo(2)));

        await app.Tracker.TrackAsync(U(1), "a", at: midnight);
        Assert.Equal([1], await app.MatchAsync(sessions.EqualTo(1)));
        Assert.Equal(
            [1],
            await app.MatchAsync(Filter.SessionCount().Count().BetweenDates("2026-06-10", "2026-06-10").EqualTo(0)));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task What_cannot_be_stored_is_refused_at_the_call_with_its_cause(Db db)
    {
        await using var app = await StartAsync(db);
        var tracker = app.Tracker;
        var cycle = new User { Id = 1, Company = new() };
        cycle.Company.Users.Add(cycle);
        (Func<Task> Call, string Cause)[] calls =
        [
            (() => tracker.TrackAsync(new User(), "a"), "This User has no key yet"),
            (() => tracker.TrackAsync(StickleSubject.Of<User>("abc"), "a"), "'abc' cannot be a key of user"),
            (() => tracker.TrackAsync(StickleSubject.Of<User>(long.MaxValue), "a"), "keys are of type Int32"),
            (() => tracker.TrackAsync(U(1), " "), "An event name cannot be empty"),
            (() => tracker.TrackAsync(U(1), new string('a', 201)), "may have 200 characters"),
            (() => tracker.TrackAsync(U(1), "a", value: decimal.MaxValue), "past the limit"),
            (() => tracker.TrackAsync(U(1), "a", at: default(DateTime)), "outside the years 1900 to 2199"),
            (() => tracker.TrackAsync(U(1), "a", properties: "text"), "must be an object"),
            (() => tracker.TrackAsync(U(1), "a", properties: cycle), "at most 16 levels deep"),
            (
                () => tracker.TrackAsync(U(1), "a", properties: new { Text = new string('a', 40_000) }),
                "may have 32768 characters"),
            (() => tracker.SetAttributeAsync(U(1), "a", new string('a', 20_000)), "may have 16384 characters"),
            (() => tracker.TrackRequestAsync(U(1), new string('a', 2_001)), "may have 2000 characters"),
        ];

        foreach (var (call, cause) in calls)
        {
            Assert.Contains(cause, (await Assert.ThrowsAsync<StickleInputException>(call)).Message);
        }

        Assert.Empty(await app.SqlAsync(t => $"SELECT subject FROM {t.For(KeyType.Integer).Subjects}"));
    }

    [Theory, OnBoth]
    public async Task A_singleton_can_track_and_so_can_work_that_outlives_its_scope(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        IStickleTracker orphan;
        using (var scope = app.Host.Services.CreateScope())
        {
            orphan = scope.ServiceProvider.GetRequiredService<IStickleTracker>();
        }

        await app.Host.Services.GetRequiredService<IStickleTracker>().TrackAsync(U(1), "purchase");
        await orphan.TrackAsync(U(2), "purchase");

        Assert.Equal([1, 2], await app.MatchAsync(Times(1)));
    }
}

using Stickle.Import;
using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Lifecycle;

public class LimitTests
{
    [Theory, OnBoth]
    public async Task A_new_event_name_past_the_limit_is_refused_alone_and_known_names_go_on(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new() { Options = options => options.Limits.EventNames = 2 });
        var tracker = app.Tracker;
        await app.StoreAsync(app.Did("v", "as a visitor", Noon));

        var calls = ((string[])["a", "b", "c", "a", "d", "b"]).Select(name => tracker.TrackAsync(U(1), name)).ToList();
        await Assert.ThrowsAsync<StickleInputException>(() => Task.WhenAll(calls));
        await tracker.TrackAsync(StickleSubject.Of<Company>(1), "c");
        await app.MergeAsync("v", 1);

        Assert.Equal([false, false, true, false, true, false], calls.Select(call => call.IsFaulted));
        Assert.StartsWith("The event name 'd' is new, and would take user past 2", calls[4].Exception!.InnerException!.Message);
        Assert.Equal([1], await app.MatchAsync(Times(2, "a") & Times(2, "b") & Times(0, "c") & Times(1, "as a visitor")));
        await Assert.ThrowsAsync<StickleInputException>(() => app.StoreAsync(app.Did("v", "handed on", Noon)));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Past_the_limit_a_new_path_counts_under_its_route_or_as_other(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new() { Options = options => options.Limits.Paths = 2 });
        (string, string?)[] requests =
        [
            ("/orders/1", "/orders/{id}"), ("/orders/2", "/orders/{id}"), ("/orders/1", "/orders/{id}"),
            ("/wp-admin", null), ("/.env", null), ("/pricing", "/pricing"),
        ];

        foreach (var (path, route) in requests)
        {
            await app.Tracker.TrackRequestAsync(U(1), path, route);
        }

        Assert.Equal([1], await app.MatchAsync(
            Saw("/orders/1", 2) & Saw("/orders/2", 0) & Saw("/orders/{id}", 3) & Saw("/(other)", 2) & Saw("/pricing", 1)));
        Assert.Contains("Stickle:Limits:Paths", Assert.Single(app.Log));
        await app.AssertVerifiesAsync();

        static Filter Saw(string path, int times) =>
            Filter.RequestCount(path).Count().InLast(TimeSpan.FromDays(1)).EqualTo(times);
    }

    [Fact]
    public async Task A_time_too_far_ahead_of_both_clocks_is_refused_on_every_way_in()
    {
        await using var app = await StartAsync(Db.Sqlite, users: 1, new() { Now = new(1999, 1, 1, 0, 0, 0, TimeSpan.Zero) });
        var (today, far) = (TimeProvider.System.GetUtcNow(), TimeProvider.System.GetUtcNow().AddDays(181));

        await app.Tracker.TrackAsync(U(1), "a", at: today.AddDays(179));
        var error = Assert.Throws<StickleInputException>(() => app.Tracker.Track(U(1), "a", at: far));
        await Assert.ThrowsAsync<StickleInputException>(() => app.Tracker.SetAttributeAsync(U(1), "a", 1, at: far));
        await Assert.ThrowsAsync<StickleInputException>(() => app.StoreAsync(app.Did("v", "a", far)));
        app.Clock.SetUtcNow(far);
        await app.Tracker.TrackAsync(U(1), "a");

        Assert.Contains("Stickle:Limits:FutureTime", error.Message);
        Assert.Equal([1], await app.MatchAsync(Filter.EventCount("a").Count().BetweenDates(today, "now").EqualTo(2)));
    }

    [Theory]
    [InlineData("1,2026-01-01,b\n1,2199-01-01,b", "too far in the future")]
    [InlineData("1,2026-01-01,b\n2,2026-01-01,c", "The event name 'c' is new")]
    [InlineData("1,2026-01-01,x\n1,2026-01-01,y\n1,2026-01-01,z", "The event name 'z' is new")]
    public async Task An_import_past_a_limit_stores_nothing(string rows, string refusal)
    {
        await using var app = await StartAsync(Db.Sqlite, users: 1, new() { Options = options => options.Limits.EventNames = 2 });
        var file = Path.GetTempFileName();
        await app.Tracker.TrackAsync(U(1), "a");
        await File.WriteAllTextAsync(file, $"user_id,time,event\n{rows}");

        var error = await Assert.ThrowsAsync<StickleInputException>(
            () => app.Get<Importer>().ImportAsync(file, app.Users(), new(), null, default));
        File.Delete(file);

        Assert.Contains(refusal, error.Message);
        Assert.Equal(["1"], await app.SqlAsync(t => $"SELECT count(*) FROM {t.For(app.Users()).Events}"));
    }
}

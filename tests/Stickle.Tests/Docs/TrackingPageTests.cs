using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Docs;

public class TrackingPageTests
{
    [Theory, OnBoth]
    public async Task The_calls_on_the_tracking_page_store_what_it_says(Db kind)
    {
        await using var app = await StartAsync(kind, users: 1);
        var (tracker, db, user, yesterday) = (app.Tracker, app.Db, new User { Id = 1 }, app.Now.AddDays(-1));

        await tracker.TrackAsync(user, "purchase", value: 49.90m, properties: new { Plan = "pro" }, id: "order-17");
        await tracker.TrackAsync(StickleSubject.Of<User>(42), "invoice:sent", at: yesterday, offline: true);
        await tracker.TrackRequestAsync(user, "/orders/17", route: "/orders/{id}");
        await tracker.SetAttributeAsync(user, "score", 120);

        tracker.Track(user, "clicked:buy");
        await tracker.FlushAsync();

        await using var transaction = await db.Database.BeginTransactionAsync();
        await db.SaveChangesAsync();
        await tracker.TrackAsync(user, "upgraded");
        await transaction.CommitAsync();

        Assert.Equal([1], await app.MatchAsync(
            Filter.EventValue("purchase").Sum().InLast(TimeSpan.FromDays(1)).EqualTo(49.9m)
            & Filter.RequestCount("/orders/{id}").Count().InLast(TimeSpan.FromDays(1)).EqualTo(1)
            & Filter.Number("score").EqualTo(120)
            & Tracking.TrackerTests.Times(1, "clicked:buy")
            & Tracking.TrackerTests.Times(1, "upgraded")));
    }
}

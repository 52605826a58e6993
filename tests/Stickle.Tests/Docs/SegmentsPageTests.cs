using MediatR;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Docs;

public class SegmentsPageTests
{
    [Theory, OnBoth]
    public async Task The_segments_on_the_segments_page_hold_whom_it_says(Db kind)
    {
        await using var app = await StartAsync(kind, users: 2, new() { Classes = [typeof(AtRisk)] });
        var (exporter, saved, db) = (app.Exporter, app.Get<ISavedSegments>(), app.Db);
        await app.Tracker.SetAttributeAsync(U(2), "lifetime_value", 800);
        await app.Tracker.TrackAsync(U(1), "purchase");

        var export = await exporter.ExportAsync<AtRisk>();
        var atRisk = await db.Users.StickleWhere(Filter.Segment<AtRisk>().IsInSegment()).ToListAsync();

        var bought = Filter.EventCount("purchase").Count().InLast(TimeSpan.FromDays(90)).GreaterThan(0);
        await saved.SaveAsync<User>("Recent buyers", bought, new() { ExportInterval = 30 });
        await exporter.ExportByNameAsync<User>("Recent buyers");

        Assert.Equal((1, 2), (export.Members, Assert.Single(atRisk).Id));
        Assert.Equal([1], await app.MatchAsync(Filter.Segment("Recent buyers").IsInSegment()));
    }

    [Theory, OnBoth]
    public async Task The_listener_on_the_listeners_page_mails_who_enters(Db kind)
    {
        var mailer = new Mailer();
        await using var app = await StartAsync(
            kind, users: 2, new() { Classes = [typeof(AtRisk), typeof(WinBack)], Services = all => all.AddSingleton(mailer) });
        await app.Exporter.ExportAllAsync();

        await app.Tracker.SetAttributeAsync(U(2), "lifetime_value", 800);
        await app.PassAsync();
        await app.DeliverAsync();

        Assert.Equal([2], mailer.Sent.Values);
    }

    public sealed class Mailer
    {
        public Dictionary<Guid, int> Sent { get; } = [];

        public Task SendAsync(int userId, Guid idempotencyKey) => Task.FromResult(Sent.TryAdd(idempotencyKey, userId));
    }

    public sealed class WinBack(Mailer mailer) : INotificationHandler<EnteredSegment<AtRisk>>
    {
        public Task Handle(EnteredSegment<AtRisk> entered, CancellationToken cancellationToken) =>
            mailer.SendAsync(userId: (int)entered.Key, idempotencyKey: entered.Id);
    }

    [StickleSegmentMetadata(Name = "At risk", Description = "Paying, but gone quiet", ExportInterval = 60)]
    public sealed class AtRisk : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users
            .StickleWhere(Filter.Number("lifetime_value").GreaterThan(500))
            .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).LessThan(2));
    }
}

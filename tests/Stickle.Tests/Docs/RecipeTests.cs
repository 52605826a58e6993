using Stickle.Tests.Filters;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Docs;

/// <summary>The recipes in the docs. In each, whoever is left out fails just one of the conditions.</summary>
public class RecipeTests
{
    [Theory, OnBoth]
    public async Task Churn_risk_finds_paying_users_whose_use_has_halved_or_stopped(Db db)
    {
        await using var app = await StartAsync(db, users: 6);
        await HadAsync(app, "plan", "pro", daysAgo: 200, 1, 2, 3, 6);
        await HadAsync(app, "plan", "pro", daysAgo: 40, 4);
        await HadAsync(app, "plan", "free", daysAgo: 200, 5);
        await DidAsync(app, [1, 4, 5], "login", 50, 45, 40, 10);
        await DidAsync(app, [2], "report:created", 40, 35);
        await DidAsync(app, [2], "login", 5, 4);
        await DidAsync(app, [3], "login", 50, 45, 10);

        var month = TimeSpan.FromDays(30);
        var established = Filter.Text("plan").HeldFor(2 * month).In("pro", "team");
        var halved = Filter.SessionCount().Count().Decreased().ByPercent().GreaterThan(50)
            .BetweenDateRanges(compareTo: ("-60d", "-30d"), current: ("-30d", "now"));
        var stopped = Filter.EventCount("report:created").Stopped(active: 2 * month, quiet: month);
        var churnRisk = established & (halved | stopped);

        var toContact = churnRisk & !Filter.Sample(10, "win-back");

        await app.FindsAsync([1, 2], churnRisk);
        await app.FindsAsync([1], toContact);
    }

    [Theory, OnBoth]
    public async Task Trial_activation_parts_the_activated_from_the_stalled_and_leaves_the_undecided_alone(Db db)
    {
        await using var app = await StartAsync(db, users: 5);
        await DidAsync(app, [1, 2, 3, 5], "trial:started", 12);
        await DidAsync(app, [4], "trial:started", 1);
        await DidAsync(app, [1, 2, 5], "project:created", 11);
        await DidAsync(app, [1], "invite:sent", 9);
        await DidAsync(app, [2], "invite:sent", 2);
        await DidAsync(app, [5], "invite:sent", 11.5);

        var month = TimeSpan.FromDays(30);
        var activated = Filter.Sequence("trial:started", "project:created", "invite:sent")
            .Within(TimeSpan.FromDays(7))
            .InLast(month);
        var stalled = Filter.Did("trial:started")
            .NotFollowedBy("project:created", within: TimeSpan.FromDays(3))
            .InLast(month);

        await app.FindsAsync([1], activated);
        await app.FindsAsync([3], stalled);
    }

    [Theory, OnBoth]
    public async Task RFM_sorts_customers_by_recency_frequency_and_money(Db db)
    {
        await using var app = await StartAsync(db, users: 6);
        (int User, int DaysAgo, int Times, decimal Each)[] orders =
            [(1, 5, 5, 100), (2, 120, 6, 90), (3, 5, 1, 900), (4, 5, 9, 10), (5, 60, 5, 100)];
        await Task.WhenAll(
            from order in orders
            from earlier in Enumerable.Range(0, order.Times)
            select app.Tracker.TrackAsync(
                U(order.User), "purchase", order.Each, at: Noon.AddDays(-order.DaysAgo - (20 * earlier))));

        var year = TimeSpan.FromDays(365);
        var recent = Filter.LastSeen("purchase").InLast(TimeSpan.FromDays(30));
        var frequent = Filter.EventCount("purchase").Count().InLast(year).GreaterThanOrEqualTo(5);
        var valuable = Filter.EventValue("purchase").Sum().InLast(year).GreaterThanOrEqualTo(500);

        var champions = recent & frequent & valuable;
        var lapsed = Filter.LastSeen("purchase").IsBefore("-90d") & frequent & valuable;
        var promising = recent & !frequent;

        await app.FindsAsync([1], champions);
        await app.FindsAsync([2], lapsed);
        await app.FindsAsync([3], promising);
    }

    [Theory, OnBoth]
    public async Task An_account_is_ready_to_expand_with_three_regulars_and_someone_at_a_limit(Db db)
    {
        await using var app = await StartAsync(db);
        await app.AddAsync([.. Enumerable.Range(1, 4).Select(id => new Company
        {
            Id = id,
            Users = { new() { Id = (10 * id) + 1 }, new() { Id = (10 * id) + 2 }, new() { Id = (10 * id) + 3 } },
        })]);
        await app.Tracker.SetAttributeAsync(new Company { Id = 4 }, "plan", "enterprise");
        await HadAsync(app, "role", "admin", daysAgo: 1, 12, 22);
        await DidAsync(app, [11, 12, 13, 21, 22, 31, 32, 33, 41, 42, 43], "login", 1, 2, 8, 9, 15, 16);
        await DidAsync(app, [13, 23, 43], "limit:reached", 3);

        var regular = Filter.SessionCount().Regularly(times: 2, periods: 3, ofLast: 4, StickleInterval.Week);
        var atALimit = Filter.EventCount("limit:reached").Count().InLast(TimeSpan.FromDays(14)).GreaterThan(0);
        var ready = Filter.Text("plan").NotEqualTo("enterprise")
            & Filter.Members(regular).AtLeast(3)
            & Filter.Members(atALimit).Any();

        var admins = Filter.Text("role").EqualTo("admin") & Filter.MemberOf(ready);

        Assert.Equal([1], await app.Db.Companies.StickleWhere(ready).Select(company => company.Id).ToListAsync());
        await app.FindsAsync([12], admins);
    }

    private static Task HadAsync(TestApp<AppDb> app, string name, string value, int daysAgo, params int[] users) =>
        Task.WhenAll(users.Select(user => app.Tracker.SetAttributeAsync(U(user), name, value, Noon.AddDays(-daysAgo))));

    private static Task DidAsync(TestApp<AppDb> app, int[] users, string name, params double[] daysAgo) =>
        Task.WhenAll(
            from user in users from days in daysAgo select app.Tracker.TrackAsync(U(user), name, at: Noon.AddDays(-days)));
}

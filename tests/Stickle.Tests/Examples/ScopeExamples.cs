namespace Stickle.Tests.Examples;

public class ScopeExamples(ScopeExamples.Facts apps) : IClassFixture<ScopeExamples.Facts>
{
    [Theory, OnBoth]
    public async Task A_scope_names_a_filter(Db db)
    {
        using var scope = apps[db].Host.Services.CreateStickleScope();

        await User.Query().Active().AreAsync(1, 2, 3, 4);
        await User.Query().HighValue().AreAsync(1, 2, 3, 5);
        await User.Query().Growing().AreAsync(5, 6);
        await User.Query().Premium().AreAsync(1, 6, 7);
    }

    [Theory, OnBoth]
    public async Task A_scope_may_hold_several_filters(Db db)
    {
        await apps[db].Db.Users.LikelyToChurn().AreAsync(3, 4, 5, 6, 7, 8);
        await apps[db].Db.Users.PowerUsers().AreAsync(2, 4, 5);
    }

    [Theory, OnBoth]
    public async Task A_scope_may_read_segments(Db db)
    {
        await apps[db].Db.Users.LastSeenActive().AreAsync(1, 2, 3, 4);
        await apps[db].Db.Users.EngagedCustomers().AreAsync(2);
    }

    [Theory, OnBoth]
    public async Task Scopes_chain_and_nest(Db kind)
    {
        var db = apps[kind].Db;

        var best = db.Users.Active().PowerUsers();
        var targets = db.Users.Active().StickleOrWhere(q => q.Growing().Premium());

        await best.AreAsync(2, 4);
        await targets.AreAsync(1, 2, 3, 4, 6);
        await db.Users.Active().HighValue().AreAsync(1, 2, 3);
    }

    [Theory, OnBoth]
    public async Task Scopes_mix_with_conditions_ordering_and_paging(Db db)
    {
        var since = Story.DaysAgo(30);

        var page = apps[db].Db.Users.Active().HighValue()
            .Where(user => user.CreatedAt > since).OrderByDescending(user => user.CreatedAt).Skip(0).Take(25);

        Assert.Equal([3, 2], await page.Select(user => user.Id).ToListAsync());
    }

    [Theory, OnBoth]
    public async Task A_filtered_query_in_a_variable_can_be_used_inside_a_lambda(Db kind)
    {
        var db = apps[kind].Db;

        var premium = db.Users.StickleWhere(Filter.Boolean("is_premium").IsTrue());
        var olderThanSomePremium = db.Users.Where(user => premium.Any(other => other.CreatedAt > user.CreatedAt));

        await olderThanSomePremium.AreAsync(1, 2, 3, 4, 5, 6);
        var isPremium = Filter.Boolean("is_premium").IsTrue();
        var inline = db.Users.Where(user => db.Users.StickleWhere(isPremium).Any(other => other.CreatedAt > user.CreatedAt));
        await inline.AreAsync(1, 2, 3, 4, 5, 6);
        var correlated = db.Users.Where(user => db.Users.Where(other => other.Id > user.Id).StickleWhere(isPremium).Any());
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => correlated.ToListAsync());
        Assert.Contains("StickleWhere", error.Message);
    }

    public sealed class Facts : ExampleApp
    {
        protected override async Task FillAsync(TestApp<ShopDb> app)
        {
            await app.AddAsync(
                [.. Enumerable.Range(1, 8).Select(id => new User { Id = id, CreatedAt = Story.DaysAgo(31 - id) })]);
            await Task.WhenAll(
            [
                .. Enumerable.Range(1, 5).Select(id => app.RequestedAsync(id, "/dashboard", times: 1, daysAgo: id + 3)),
                app.HadAsync(1, "purchase_amount", 1001, daysAgo: 300),
                app.HadAsync(2, "purchase_amount", 600, daysAgo: 100), app.HadAsync(2, "purchase_amount", 600, daysAgo: 1),
                app.HadAsync(3, "purchase_amount", 600, daysAgo: 100), app.HadAsync(3, "purchase_amount", 500, daysAgo: 1),
                app.HadAsync(4, "purchase_amount", 2000, daysAgo: 366), app.HadAsync(5, "purchase_amount", 2000, daysAgo: 1),
                app.DidAsync(3, "button:click", times: 100, daysAgo: 3), app.DidAsync(4, "button:click", times: 101, daysAgo: 3),
                app.DidAsync(5, "page:view", times: 6, daysAgo: 3), app.DidAsync(6, "page:view", times: 6, daysAgo: 3),
                app.DidAsync(7, "page:view", times: 6, daysAgo: 3), app.DidAsync(7, "page:view", times: 1, daysAgo: 40),
                app.EachHadAsync("is_premium", true, false, null, null, false, true, true),
                app.VisitedAsync(1, times: 2, daysAgo: 20),
                app.DidAsync(2, "purchase:completed", times: 1, daysAgo: 59),
                app.DidAsync(3, "purchase:completed", times: 1, daysAgo: 61),
            ]);

            var saved = app.Get<ISavedSegments>();
            await saved.SaveAsync<User>(
                "ActiveUsers", Filter.RequestCount("/dashboard").Count().BetweenDates("-7d", "now").GreaterThan(0));
            await saved.SaveAsync<User>(
                "HighEngagement", Filter.SessionCount().Count().BetweenDates("-5d", "now").GreaterThan(0));
            await saved.SaveAsync<User>(
                "RecentPurchasers", Filter.Number("purchase_amount").Count().BetweenDates("-5d", "now").GreaterThan(0));
            await app.Exporter.ExportAllAsync();
        }
    }
}

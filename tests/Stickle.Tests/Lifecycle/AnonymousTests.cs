using Stickle.Anonymous;
using Stickle.Rollups;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lifecycle;

public class AnonymousTests
{
    private static readonly TimeSpan Year = TimeSpan.FromDays(365);

    [Theory, OnBoth]
    public async Task A_visitors_history_matches_no_filter_until_it_moves_to_the_user(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.Tracker.TrackAsync(U(1), "buy", 5, at: Noon.AddMinutes(-50), id: "order-1");
        await app.Tracker.TrackRequestAsync(U(1), "/orders/9", "/orders/{id}");
        await app.Tracker.SetAttributeAsync(U(1), "plan", "pro");
        await app.StoreAsync(
            app.Did("2", "buy", Noon.AddDays(-3), 5, "order-1"),
            app.Did("2", "buy", Noon.AddDays(-2), 0.1m, "order-2"),
            app.Saw("2", "/orders/7", "/orders/{id}", Noon.AddMinutes(-25)),
            app.Had("2", "plan", "trial", Noon.AddDays(-2)),
            app.Had("2", "seats", 3, Noon.AddDays(-2)));
        Assert.Equal([1], await app.MatchAsync(Filter.EventCount("buy").Count().InLast(Year).GreaterThan(0)));
        await app.AssertVerifiesAsync();

        Assert.Equal(new(MergeOutcome.Merged, Facts: 4), await app.MergeAsync("2", 1));

        await app.Tracker.TrackAsync(U(1), "buy", 0.1m, id: "order-2");
        Assert.Equal(
            [1],
            await app.MatchAsync(
                Filter.EventValue("buy").Sum().InLast(Year).EqualTo(5.1m)
                & Filter.RequestCount("/orders/{id}").Count().InLast(Year).EqualTo(2)
                & Filter.SessionCount().Count().InLast(Year).EqualTo(2)
                & Filter.Text("plan").EqualTo("pro")
                & Filter.Number("seats").EqualTo(3)));
        var anonymous = app.Users().Anonymous;
        Assert.Empty(await app.SqlAsync(t => $"SELECT 1 FROM {t.For(anonymous).Events} WHERE model = {anonymous.Id}"));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task An_id_merges_once_and_its_later_facts_go_to_the_first_user(Db db)
    {
        await using var app = await StartAsync(db, users: 2);

        Assert.Equal(new(MergeOutcome.Merged), await app.MergeAsync("shared", 1));
        Assert.Equal(new(MergeOutcome.AlreadyMerged), await app.MergeAsync("shared", 1));
        Assert.Equal(new(MergeOutcome.BelongsToAnother), await app.MergeAsync("shared", 2));
        await app.StoreAsync(app.Did("shared", "buy", Noon, id: "a"), app.Saw("shared", "/a/1", "/a/{id}", Noon));
        await app.StoreAsync(app.Did("shared", "buy", Noon, id: "a"));

        Assert.Equal([1], await app.MatchAsync(Filter.EventCount("buy").Count().InLast(Year).EqualTo(1)));
        Assert.Equal([1], await app.MatchAsync(Filter.RequestCount("/a/{id}").Count().InLast(Year).GreaterThan(0)));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Facts_that_race_with_two_merges_all_end_up_with_the_one_that_wins(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        for (var round = 0; round < 5; round++)
        {
            var name = $"round {round}";
            var writers = Task.WhenAll(Enumerable.Range(0, 10).Select(writer => Task.Run(async () =>
            {
                for (var i = 0; i < 4; i++)
                {
                    await app.StoreAsync(app.Did(name, name, Noon.AddMinutes(-20 * ((4 * writer) + i))));
                }
            })));
            await app.StoreAsync(app.Did(name, name, Noon));
            var merges = await Task.WhenAll(Task.Run(() => app.MergeAsync(name, 1)), Task.Run(() => app.MergeAsync(name, 2)));
            await writers;

            Assert.Equal([MergeOutcome.Merged, MergeOutcome.BelongsToAnother], merges.Select(merge => merge.Outcome).Order());
            Assert.Equal(
                [merges[0].Outcome == MergeOutcome.Merged ? 1 : 2],
                await app.MatchAsync(Filter.EventCount(name).Count().InLast(Year).EqualTo(41)));
        }

        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Verifying_and_rebuilding_a_model_covers_its_anonymous_ids(Db db)
    {
        await using var app = await StartAsync(db);
        await app.StoreAsync(app.Did("v", "buy", Noon));
        await app.SqlAsync(t => $"DELETE FROM {t.For(app.Users().Anonymous).Sessions}");

        Assert.Contains(await app.Get<RollupVerifier>().VerifyAsync("user", default), found => found.Examples is ["v"]);
        await app.Get<RollupRebuilder>().RebuildAsync("user", default);

        await app.AssertVerifiesAsync();
        var error = await Assert.ThrowsAsync<StickleInputException>(() => app.Get<RollupVerifier>().VerifyAsync("x", default));
        Assert.EndsWith("The models are: company, user.", error.Message);
    }
}

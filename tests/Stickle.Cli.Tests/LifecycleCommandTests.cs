using System.Text.Json;

namespace Stickle.Cli.Tests;

public class LifecycleCommandTests
{
    [Theory, OnBoth]
    public async Task An_erased_user_stays_out_of_imports_and_segments_until_the_erasure_is_lifted(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        desk.Write("groups.csv", "user_id,company,plan\nb,acme,pro\na,globex,free\n");
        string[] groups = ["import", "groups.csv", "--group", "company", "--attribute", "plan"];
        await desk.SucceedsAsync(groups);
        await desk.SucceedsAsync("save-segment", "All", "--filter", Desk.Everyone);
        var before = JsonElement.Parse((await desk.RunAsync("export-subject", "b")).Out);

        Assert.Equal(["Erased the user 'b', with 3 facts."], await desk.SucceedsAsync("erase", "b"));
        Assert.Equal(
            ["Erased the company 'globex', with 0 facts."],
            await desk.SucceedsAsync("erase", "globex", "--model", "company"));
        Assert.Contains(
            "2 facts about erased subjects left out",
            Assert.Single(await desk.SucceedsAsync("import", "orders.csv")));
        await desk.SucceedsAsync(groups);
        await desk.SucceedsAsync("export-segments");

        var after = JsonElement.Parse((await desk.RunAsync("export-subject", "b")).Out);
        Assert.Equal(
            [10m, 20.5m],
            before.GetProperty("events").EnumerateArray().Select(fact => fact.GetProperty("value").GetDecimal()));
        Assert.Equal("acme", before.GetProperty("memberships")[0].GetProperty("company").GetString());
        Assert.True(after.GetProperty("erased").GetBoolean());
        Assert.DoesNotContain(
            after.EnumerateObject(),
            part => part.Value is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() > 0);
        Assert.Equal(["C", "a"], (await desk.QueryAsync(Desk.Everyone)).Order(StringComparer.Ordinal));
        Assert.Equal(["acme"], await desk.QueryAsync(Desk.Everyone, "--model", "company"));
        Assert.Equal(
            0,
            await desk.AloneAsync(services =>
                services.GetRequiredService<Alone.AloneDb>().Set<Alone.Membership>().CountAsync()));
        await desk.SucceedsAsync("verify");

        Assert.Equal(["The user 'b' can be tracked again."], await desk.SucceedsAsync("erase", "b", "--lift"));
        await desk.SucceedsAsync("import", "orders.csv");
        Assert.Equal(["3"], await desk.QueryAsync(Desk.Everyone, "--count"));
    }

    [Theory, OnBoth]
    public async Task Prune_says_what_it_keeps_and_deleted_and_refuses_days_that_make_no_sense(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        string[][] wrong =
        [
            ["--raw-event-days", "0"], ["--raw-event-days", "9", "--rollup-days", "8"], ["--model", "user"],
            ["--rollup-days", "5", "--now", "2199-01-01"],
        ];
        foreach (var options in wrong)
        {
            Assert.Equal(2, (await desk.RunAsync(["prune", .. options])).Code);
        }

        var lines = await desk.SucceedsAsync("prune", "--raw-event-days", "10", "--rollup-days", "50", "--now", "2026-03-15");

        Assert.Equal(
            [
                "Raw events are kept from 2026-03-05, and rollups from 2026-01-24.",
                "Deleted 3 events, 4 daily rollups and 0 visitors.",
            ],
            lines[..2]);
        Assert.Equal(["a"], await desk.QueryAsync(
            """{"eventCount": "purchase", "aggregate": "count", "during": ["2026-01-01", "2026-02-28"], "greaterThan": 0}"""));
        await desk.SucceedsAsync("verify");
    }

    [Theory, OnBoth]
    public async Task Alone_on_the_database_of_an_app_with_other_models_no_erasure_is_claimed(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        var services = new ServiceCollection().AddDbContext<AccountsDb>(options => desk.Database.Configure(options));
        services.AddStickle<AccountsDb>().Types.Only = [];
        await using var app = services.BuildServiceProvider();
        await app.GetRequiredService<IStickleTracker>().TrackAsync(new ApplicationUser { Id = "42" }, "purchase");

        var outcome = await desk.RunAsync("erase", "42");

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains("belongs to an app: its model 'application_user'", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(["Everything agrees with a recount."], await desk.SucceedsAsync("verify"));
    }

    public sealed class ApplicationUser : IStickleEntity
    {
        public string Id { get; set; } = "";
    }

    public sealed class AccountsDb(DbContextOptions<AccountsDb> options) : DbContext(options)
    {
        public DbSet<ApplicationUser> Users => Set<ApplicationUser>();
    }
}

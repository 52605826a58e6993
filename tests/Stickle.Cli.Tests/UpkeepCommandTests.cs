using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Stickle.Cli.Alone;

namespace Stickle.Cli.Tests;

public class UpkeepCommandTests
{
    [Theory, OnBoth]
    public async Task Migrate_creates_the_database_once_and_its_script_needs_none(Db db)
    {
        await using var desk = Desk.Empty(db);

        Assert.Contains("-- 0001_initial", await desk.SucceedsAsync("migrate", "--script"));
        Assert.DoesNotContain("-- 0001_initial", await desk.SucceedsAsync("migrate", "--script", "--from", "1"));
        Assert.False(await desk.ExistsAsync());
        Assert.StartsWith("Applied 0001_initial", Assert.Single(await desk.SucceedsAsync("migrate")), StringComparison.Ordinal);
        Assert.Equal(["The schema is up to date."], await desk.SucceedsAsync("migrate"));
    }

    [Theory, OnBoth]
    public async Task The_script_leaves_nothing_for_migrate_to_do(Db db)
    {
        await using var desk = Desk.Empty(db);
        var script = (await desk.RunAsync("migrate", "--script")).Out;

        await desk.AloneAsync(async services =>
        {
            var context = services.GetRequiredService<AloneDb>();
            await context.GetService<IRelationalDatabaseCreator>().CreateAsync();
            return await context.Database.ExecuteSqlRawAsync(script);
        });

        Assert.Equal(["The schema is up to date."], await desk.SucceedsAsync("migrate"));
    }

    [Theory, OnBoth]
    public async Task A_command_that_reads_creates_no_database(Db db)
    {
        await using var desk = Desk.Empty(db);
        string[][] commands =
        [
            ["query", "--filter", Desk.Everyone],
            ["export-segments"],
            ["export-segment", "All"],
            ["verify"],
            ["rebuild"],
        ];

        foreach (var command in commands)
        {
            var outcome = await desk.RunAsync(command);

            Assert.Equal((2, ""), (outcome.Code, outcome.Out));
            Assert.Contains("does not exist", outcome.Error, StringComparison.Ordinal);
        }

        Assert.False(await desk.ExistsAsync());
    }

    [Theory]
    [InlineData(Db.Sqlite, "48", "this is SQLite")]
    [InlineData(Db.Postgres, "48", "lacks the Citus extension")]
    [InlineData(Db.Postgres, "0", "--shards must be from 1 to 64000")]
    public async Task Distribute_says_what_stands_in_its_way(Db db, string shards, string reason)
    {
        await using var desk = Desk.Empty(db);
        await desk.SucceedsAsync("migrate");

        var outcome = await desk.RunAsync("distribute", "--shards", shards);

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(reason, outcome.Error, StringComparison.Ordinal);
    }

    [Theory, OnBoth]
    public async Task Verify_fails_on_a_damaged_rollup_until_a_rebuild(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        await desk.SqlAsync((tables, _) => $"UPDATE {tables.Daily} SET value_count = 7 WHERE subject = 'a'");

        Assert.Equal(
            new(
                1,
                "user: the daily rollups of 1 subject differ from a recount: 'a'\n",
                "Run 'dotnet stickle rebuild' to derive them again.\n"),
            await desk.RunAsync("verify"));
        await desk.SucceedsAsync("verify", "--model", "company");
        Assert.Equal(["Rebuilt, with days in UTC and a session gap of 00:30:00."], await desk.SucceedsAsync("rebuild"));
        Assert.Equal(new(0, "Everything agrees with a recount.\n", ""), await desk.RunAsync("verify"));
    }

    [Theory, OnBoth]
    public async Task Rebuild_changes_the_zone_and_the_session_gap(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        const string TwoDays =
            """{"eventCount": "purchase", "aggregate": "activeDays", "during": ["2026-01-01", "2026-01-31"], "equalTo": 2}""";
        const string OneSession =
            """{"sessionCount": true, "aggregate": "count", "during": ["2026-01-01", "2026-01-31"], "equalTo": 1}""";
        Assert.Equal(["b"], await desk.QueryAsync(TwoDays));
        Assert.Empty(await desk.QueryAsync(OneSession));

        var result = await desk.SucceedsAsync("rebuild", "--time-zone", "Europe/Paris", "--session-gap", "45m");

        Assert.Equal(["Rebuilt, with days in Europe/Paris and a session gap of 00:45:00."], result);
        Assert.Empty(await desk.QueryAsync(TwoDays));
        Assert.Equal(["b"], await desk.QueryAsync(OneSession));
        await desk.SucceedsAsync("verify");
    }
}

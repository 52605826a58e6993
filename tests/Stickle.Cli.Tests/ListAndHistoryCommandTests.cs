namespace Stickle.Cli.Tests;

public class ListAndHistoryCommandTests
{
    [Theory, OnBoth]
    public async Task A_list_comes_from_keys_a_file_or_a_filter(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        desk.Write("list.csv", "Name;User ID\nOne;b\nTwo;C\nTwo;C\nThree;zed\n");

        Assert.Equal(
            ["Beta (user): 2 members, 2 entered, 0 exited"],
            await desk.SucceedsAsync("static-segment", "Beta", "--key", "a", "--key", "b"));
        Assert.Equal(
            new(0, "Beta (user): 2 members, 1 entered, 1 exited\n", "1 unknown key: 'zed'\n1 repeated key: 'C'\n"),
            await desk.RunAsync("static-segment", "Beta", "--csv", "list.csv"));
        await desk.SucceedsAsync("export-segment", "Beta", "--csv", "beta.csv");
        await desk.SucceedsAsync("static-segment", "Copy", "--csv", "beta.csv");
        Assert.Equal(["C", "b"], await desk.QueryAsync("""{"segment": "Copy", "is": "in"}"""));
        Assert.Equal(
            ["Copy (user): 3 members, 1 entered, 0 exited"],
            await desk.SucceedsAsync("static-segment", "Copy", "--append", "--filter", """{"segment": "Beta", "is": "notIn"}"""));
        Assert.Equal(
            new(2, "", "Give the members with one of --key, --csv and --filter.\n"),
            await desk.RunAsync("static-segment", "Beta"));
    }

    [Fact]
    public async Task A_backfill_takes_a_date_or_an_offset_and_refuses_anything_else()
    {
        await using var desk = await Desk.WithOrdersAsync(Db.Sqlite);
        desk.Write("seats.csv", "user_id,time,seats\nb,2026-01-01,4\n");
        await desk.SucceedsAsync("import", "seats.csv", "--attribute", "seats");
        await desk.SucceedsAsync(
            "save-segment", "Today", "--filter",
            """{"eventCount": "purchase", "aggregate": "count", "during": ["-1d", "now"], "greaterThan": 0}""");

        Assert.Equal(
            ["Today (user): 4 days, 1 entered, 1 exited"],
            await desk.SucceedsAsync("backfill", "Today", "--from", "-3d", "--now", "2026-01-12T12:00:00Z"));
        Assert.Equal(
            [
                "date,size,entries,exits,seats_count,seats_sum,seats_avg,seats_min,seats_max", "2026-01-09,0,0,0,0,,,,",
                "2026-01-10,1,1,0,1,4,4,4,4", "2026-01-11,1,0,0,1,4,4,4,4", "2026-01-12,0,0,1,0,,,,",
            ],
            await desk.SucceedsAsync("statistics", "Today", "--attribute", "seats", "--now", "2026-01-12T12:00:00Z"));
        foreach (var from in new[] { "soon", "0001-01-01", "2150-01-01", "9999-12-31", "-3650000d" })
        {
            Assert.Equal((from, 2), (from, (await desk.RunAsync("backfill", "Today", "--from", from)).Code));
        }
    }
}

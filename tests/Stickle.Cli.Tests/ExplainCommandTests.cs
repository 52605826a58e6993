namespace Stickle.Cli.Tests;

public class ExplainCommandTests
{
    private const string Spent =
        """{"eventValue": "purchase", "aggregate": "sum", "during": ["2026-01-01", "2026-12-31"], "greaterThan": 30}""";

    private const string Asked = "the total value of their 'purchase' events from 2026-01-01 to 2026-12-31 is more than 30";

    [Theory, OnBoth]
    public async Task A_filter_one_segment_or_every_segment_is_explained_for_a_key(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        Assert.Equal(2, (await desk.RunAsync("explain", "b")).Code);
        await desk.SucceedsAsync("save-segment", "All", "--filter", Desk.Everyone);
        await desk.SucceedsAsync("save-segment", "Big", "--filter", Spent);
        await desk.SucceedsAsync("export-segment", "Big", "--now", "2026-04-01");
        const string Big = $"Big: a member since 2026-04-01T00:00:00Z\nyes  {Asked}: 30.5\n";

        Assert.Equal(new(0, $"no   {Asked}: 5\n", ""), await desk.RunAsync("explain", "a", "--filter", Spent));
        Assert.Equal(new(0, Big, ""), await desk.RunAsync("explain", "b", "--segment", "Big"));
        Assert.Equal(
            new(0, $"All: not a member, but matches now (never exported)\nyes  all of these\n\n{Big}", ""),
            await desk.RunAsync("explain", "b"));
        Assert.Equal(
            new(0, $"no   {Asked}: 0\n", "No user with this key can be found, so no query would return it.\n"),
            await desk.RunAsync("explain", "z", "--filter", Spent));
        Assert.Equal(2, (await desk.RunAsync("explain", "b", "--segment", "Bog")).Code);
        Assert.Equal(2, (await desk.RunAsync("explain", "b", "--segment", "Big", "--filter", Spent)).Code);
    }
}

using System.Text;

namespace Stickle.Cli.Tests;

public class QueryCommandTests
{
    private const string Recent =
        """{"eventCount": "purchase", "aggregate": "count", "during": ["-30d", "now"], "greaterThan": 0}""";

    [Theory, OnBoth]
    public async Task Keys_come_in_the_order_of_their_code_points(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        string[] keys = ["007", "10", "7", "B", "_", "a", "a b", "é", "\uFB01", "😀"];
        desk.Write("users.csv", $"id,plan\n{string.Concat(Enumerable.Reverse(keys).Select(key => $"{key},pro\n"))}");
        await desk.SucceedsAsync("import", "users.csv", "--attribute", "plan");

        Assert.Equal(
            new(0, string.Concat(keys.Select(key => key + "\n")), ""),
            await desk.RunAsync("query", "--filter", Desk.Everyone));
        Assert.Equal(new(0, "10\n", ""), await desk.RunAsync("query", "--filter", Desk.Everyone, "--count"));
        Assert.Equal(new(0, "", ""), await desk.RunAsync("query", "--filter", Desk.Everyone, "--model", "company"));
    }

    [Theory, OnBoth]
    public async Task Common_options_go_before_or_after_the_command(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);

        Assert.Equal(["a"], await desk.QueryAsync(Recent, "--now", "2026-02-10T01:00:00-08:00"));
        Assert.Equal(
            new(0, "b\n", ""),
            await desk.RunAsTypedAsync([
                "--database", desk.Address, "--now", "2026-02-01", "--model", "User", "query", "--filter", Recent,
            ]));
    }

    [Fact]
    public async Task A_segment_that_was_never_exported_is_wrong_input()
    {
        await using var desk = await Desk.WithOrdersAsync(Db.Sqlite);
        await desk.SucceedsAsync("save-segment", "All", "--filter", Desk.Everyone);

        var outcome = await desk.RunAsync("query", "--filter", """{"segment": "All", "is": "notIn"}""");

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.StartsWith("The segment 'All' has never been exported", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_filter_file_reads_however_an_editor_saved_it()
    {
        await using var desk = Desk.Empty();
        desk.Write("users.csv", "id,city\n1,Orléans\n2,Orleans\n");
        await desk.SucceedsAsync("import", "users.csv", "--attribute", "city");
        Encoding[] encodings =
        [
            new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false), new UnicodeEncoding(true, false), Encoding.UTF32, Encoding.Latin1,
        ];

        foreach (var encoding in encodings)
        {
            desk.Write("filter.json", "{\r\n  \"text\": \"city\",\r\n  \"equalTo\": \"Orléans\"\r\n}\r\n", encoding);

            Assert.Equal(["1"], await desk.QueryAsync("@filter.json"));
        }
    }
}

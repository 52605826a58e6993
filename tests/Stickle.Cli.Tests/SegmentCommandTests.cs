using System.Text;
using Stickle.Facts;

namespace Stickle.Cli.Tests;

public class SegmentCommandTests
{
    private const string Recent =
        """{"eventCount": "purchase", "aggregate": "count", "during": ["-30d", "now"], "greaterThan": 0}""";

    [Theory, OnBoth]
    public async Task Saved_segments_are_exported_for_every_model_or_the_one_named(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        Assert.Empty(await desk.SucceedsAsync("export-segments"));
        await desk.SucceedsAsync("save-segment", "Recent", "--filter", Desk.Everyone);
        await desk.SucceedsAsync(
            "save-segment", "Recent", "--filter", Recent, "--description", "Bought lately", "--export-interval", "5");
        await desk.SucceedsAsync("save-segment", "Recent", "--filter", Recent, "--model", "company");
        await desk.SucceedsAsync("save-segment", "Firms", "--filter", Desk.Everyone, "--model", "company");
        string[] companies =
        [
            "Firms (company): 0 members, 0 entered, 0 exited",
            "Recent (company): 0 members, 0 entered, 0 exited",
        ];

        var all = await desk.SucceedsAsync("export-segments", "--now", "2026-01-31");

        Assert.Equal([.. companies, "Recent (user): 1 member, 1 entered, 0 exited"], all);
        Assert.Equal(companies, await desk.SucceedsAsync("export-segments", "--model", "company"));
        Assert.Equal(
            ["Recent (user): 2 members, 2 entered, 1 exited"],
            await desk.SucceedsAsync("export-segment", "Recent", "--now", "2026-03-11"));
        Assert.Equal([companies[0]], await desk.SucceedsAsync("export-segment", "Firms"));
    }

    [Theory, OnBoth]
    public async Task A_segment_that_fails_is_named_and_the_others_are_exported(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        await desk.SucceedsAsync("save-segment", "All", "--filter", Desk.Everyone);
        await desk.SucceedsAsync(
            "save-segment", "Since", "--filter",
            Recent.Replace("-30d", "2026-01-01", StringComparison.Ordinal));

        var outcome = await desk.RunAsync("export-segments", "--now", "2020-01-01");

        Assert.Equal((1, "All (user): 3 members, 3 entered, 0 exited\n"), (outcome.Code, outcome.Out));
        Assert.StartsWith("Since (user) was not exported. ", outcome.Error, StringComparison.Ordinal);
    }

    [Theory, OnBoth]
    public async Task Parked_deliveries_are_listed_discarded_and_retried_and_go_with_their_segment(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        await desk.SucceedsAsync("save-segment", "All", "--filter", Desk.Everyone);
        await desk.SucceedsAsync("export-segment", "All", "--notify");
        await desk.SqlAsync((t, _) => $"UPDATE {t.Outbox} SET listener = 'Mailer', next_at = NULL, error = 'Down.'");

        var parked = await desk.SucceedsAsync("deliveries");
        await desk.SucceedsAsync("deliveries", "--discard", parked[0][..36]);
        var again = await desk.RunAsync("deliveries", "--discard", parked[0][..36]);
        var retried = await desk.RunAsync("deliveries", "--retry");

        Assert.Equal(3, parked.Length);
        Assert.Contains("user 'a' entered All; Mailer: Down.", parked.Select(line => line[37..]));
        Assert.Equal((2, "2 transitions will be offered again.\n"), (again.Code, retried.Error));
        Assert.Empty(await desk.SucceedsAsync("deliveries"));
        await desk.SucceedsAsync("delete-segment", "All");
        Assert.Empty(await desk.SqlAsync((t, _) => $"SELECT subject FROM {t.Outbox}"));
    }

    [Theory, OnBoth]
    public async Task The_csv_has_each_member_with_its_entry_time_and_current_attributes(Db db)
    {
        await using var desk = await Desk.WithOrdersAsync(db);
        desk.Write("notes.jsonl", """
            {"id": "a", "time": "2026-01-01", "note": "old", "balance": -1.5}
            {"id": "a", "time": "2026-01-02", "note": "Zoë, \"Z\"\nline"}
            {"id": "=1+1", "time": "2026-01-01", "note": "-2+3", "key": "x;y"}
            """);
        await desk.SucceedsAsync("import", "notes.jsonl", "--attribute", "note", "--attribute", "balance", "--attribute", "key");
        await desk.SucceedsAsync("save-segment", "All", "--filter", Desk.Everyone);
        desk.Write("all.csv", "to be replaced");
        const string Expected =
            "key,entered_at,balance,key (attribute),note\r\n" +
            "'=1+1,2026-04-01T00:00:00Z,,\"x;y\",'-2+3\r\n" +
            "C,2026-04-01T00:00:00Z,,,\r\n" +
            "a,2026-04-01T00:00:00Z,-1.5,,\"Zoë, \"\"Z\"\"\nline\"\r\n" +
            "b,2026-04-01T00:00:00Z,,,\r\n";

        await desk.SucceedsAsync("export-segment", "All", "--csv", "all.csv", "--now", "2026-04-01");

        Assert.Equal("\uFEFF" + Expected, Encoding.UTF8.GetString(File.ReadAllBytes(desk.PathOf("all.csv"))));
        Assert.Equal(
            new(0, Expected, "All (user): 4 members, 0 entered, 0 exited\n"),
            await desk.RunAsync("export-segment", "All", "--csv", "-"));
    }

    [Fact]
    public async Task A_failed_export_keeps_the_old_file_and_a_bad_path_exports_nothing()
    {
        await using var desk = await Desk.WithOrdersAsync(Db.Sqlite);
        await desk.SucceedsAsync("save-segment", "All", "--filter", Desk.Everyone);
        desk.Write("all.csv", "kept");

        Assert.Equal(2, (await desk.RunAsync("export-segment", "Alll", "--csv", "all.csv")).Code);
        foreach (var path in new[] { "absent/all.csv", ".", desk.Address })
        {
            Assert.Equal(2, (await desk.RunAsync("export-segment", "All", "--csv", path)).Code);
        }

        Assert.Equal("kept", File.ReadAllText(desk.PathOf("all.csv")));
        Assert.Equal(["all.csv", "orders.csv"], Directory.GetFiles(desk.Folder).Select(Path.GetFileName).Order());
        Assert.Equal(["All (user): 3 members, 3 entered, 0 exited"], await desk.SucceedsAsync("export-segment", "All"));
    }

    [Fact]
    public void Text_that_could_start_a_formula_is_marked_and_numbers_are_not()
    {
        string[] formulas = ["=A1", "+1", "-A1", "@SUM(A1)", "\t1", "\r1", " =A1", "＝A1", "-1+1", "-1\n=A1", "-"];
        string[] harmless = ["-1", "-0.5", "-1E-3", "a=b", "", "00001"];

        Assert.Equal(
            [.. formulas.Select(text => "'" + text), .. harmless],
            formulas.Concat(harmless).Select(SpreadsheetText.Guard));
    }
}

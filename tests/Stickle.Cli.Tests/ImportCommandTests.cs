using Stickle.Cli.Alone;

namespace Stickle.Cli.Tests;

public class ImportCommandTests
{
    private const string OnNewYearsDay =
        """{"eventCount": "visit", "aggregate": "count", "during": ["2026-01-01", "2026-01-01"], "equalTo": 1}""";

    [Theory, OnBoth]
    public async Task Every_option_reaches_the_importer_and_the_summary_is_the_only_result(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        desk.Write("odd.txt", "1!2/3/2026!buy!1,500!pro!NA\n!2/3/2026!buy!1!!\n2!never!buy!1!!\n3!2/3/2026!buy!?!free!7\n");

        var outcome = await desk.RunAsync(
            "import", "odd.txt", "--no-header", "--delimiter", "!", "--encoding", "utf-8", "--id", "1", "--time", "2",
            "--event", "3", "--value", "4", "--attribute", "5", "--attribute", "6", "--missing", "NA", "--missing", "?",
            "--date-order", "dmy", "--decimal", "comma", "--skip-invalid");

        Assert.Equal(
            (0, "Read 4 rows: 2 events and 3 attribute values added, 1 row without an id left out, 1 invalid row left out.\n"),
            (outcome.Code, outcome.Out));
        Assert.Contains("'never'", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(
            ["1"],
            await desk.QueryAsync(
                """{"eventValue": "buy", "aggregate": "sum", "during": ["2026-03-02", "2026-03-02"], "equalTo": 1.5}"""));
    }

    [Theory, OnBoth]
    public async Task The_first_import_that_succeeds_fixes_the_zone_and_later_ones_only_read_in_theirs(Db db)
    {
        await using var desk = Desk.Empty(db);
        desk.Write("bad.csv", "id,time,event\n1,2026-01-01 08:00,visit\n2,never,visit\n");
        desk.Write("tokyo.csv", "id,time,event\n1,2026-01-01 08:00,visit\n");
        desk.Write("utc.csv", "id,time,event\n2,2025-12-31 16:00,visit\n3,2026-01-01 16:00,visit\n");
        desk.Write("plain.csv", "id,time,event\n4,2026-01-01 23:00,visit\n");

        Assert.Equal(2, (await desk.RunAsync("import", "bad.csv")).Code);
        Assert.Equal(2, (await desk.RunAsync("import", "bad.csv", "--time-zone", "America/New_York")).Code);
        Assert.Equal(2, (await desk.RunAsync("import", "absent.csv")).Code);
        Assert.False(await desk.ExistsAsync());

        await desk.SucceedsAsync("import", "tokyo.csv", "--time-zone", "Asia/Tokyo");
        await desk.SucceedsAsync("import", "utc.csv", "--time-zone", "UTC");
        await desk.SucceedsAsync("import", "plain.csv");

        Assert.Equal(["1", "2", "4"], await desk.QueryAsync(OnNewYearsDay));
    }

    [Theory, OnBoth]
    public async Task A_group_makes_both_rows_appear_and_a_user_may_be_in_several(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        desk.Write("first.csv", "user,company\n1,1\n2,1\n3,\n");
        desk.Write("second.csv", "user,company\n1,1\n2,acme\n");

        await desk.SucceedsAsync("import", "first.csv", "--group", "company");
        await desk.SucceedsAsync("import", "second.csv", "--group", "company");

        Assert.Equal(["1", "2"], await desk.QueryAsync(Desk.Everyone));
        Assert.Equal(["1", "acme"], await desk.QueryAsync(Desk.Everyone, "--model", "company"));
        var companies = await desk.AloneAsync(services =>
            services
                .GetRequiredService<AloneDb>()
                .Companies.Include(company => company.Users)
                .OrderBy(company => company.Id)
                .ToListAsync());
        Assert.Equal(
            ["1: 1 2", "acme: 2"],
            companies.Select(company => $"{company.Id}: {string.Join(' ', company.Users.Select(user => user.Id).Order())}"));
        Assert.Equal(
            new(2, "", "--group puts users in companies, so it cannot be used with --model company.\n"),
            await desk.RunAsync("import", "first.csv", "--group", "company", "--model", "company"));
    }

    [Theory, OnBoth]
    public async Task A_company_pools_the_facts_and_numbers_of_the_users_imported_into_it(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        desk.Write(
            "first.csv",
            "user,company,event,time,mrr\n1,1,buy,2020-03-01,700\n2,1,buy,2020-03-01,400\n3,solo,buy,2020-03-02,5\n");
        desk.Write("second.csv", "user,company\n1,1\n2,acme\n");
        await desk.SucceedsAsync("import", "first.csv", "--group", "company", "--attribute", "mrr");
        await desk.SucceedsAsync("import", "second.csv", "--group", "company");

        const string Bought = """{"eventCount": "buy", "during": ["2020-03-01", "2020-03-01"], "aggregate": """;
        Assert.Equal(["1"], await desk.QueryAsync(Bought + """ "max", "equalTo": 2}""", "--model", "company"));
        Assert.Equal(["1", "acme"], await desk.QueryAsync(Bought + """ "activeDays", "equalTo": 1}""", "--model", "company"));
        Assert.Equal(
            ["1"],
            await desk.QueryAsync("""{"memberNumber": "mrr", "aggregate": "sum", "equalTo": 1100}""", "--model", "company"));
    }

    [Theory, OnBoth]
    public async Task One_file_can_put_a_user_in_two_companies(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        desk.Write("seats.csv", "user,company\n1,acme\n1,globex\n1,acme\n");

        Assert.Equal(
            ["Read 3 rows: 0 events and 0 attribute values added, 2 memberships."],
            await desk.SucceedsAsync("import", "seats.csv", "--group", "company"));
        Assert.Equal(["acme", "globex"], await desk.QueryAsync(Desk.Everyone, "--model", "company"));
    }

    [Theory, OnBoth]
    public async Task An_older_snapshot_is_compared_with_its_own_time_and_adds_nothing_twice(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        desk.Write("march.csv", "id,seats\n1,10\n2,10\n");
        desk.Write("january.csv", "id,seats\n1,5\n2,10\n3,7\n");

        await desk.SucceedsAsync("import", "march.csv", "--attribute", "seats", "--now", "2026-03-01");
        await desk.SucceedsAsync("import", "january.csv", "--attribute", "seats", "--now", "2026-01-01");
        await desk.SucceedsAsync("import", "january.csv", "--attribute", "seats", "--now", "2026-01-01");

        Assert.Equal(
            ["1|5", "1|10", "2|10", "2|10", "3|7"],
            await desk.SqlAsync((t, _) => $"SELECT subject, text FROM {t.AttributeHistory} ORDER BY subject, at"));
    }

    [Fact]
    public async Task Progress_is_drawn_only_on_a_screen_and_never_among_the_results()
    {
        await using var desk = Desk.Empty();
        desk.Write("visits.csv", "id,time,event\n1,2026-01-01,visit\n");
        string[] import = ["import", "visits.csv", "--database", desk.Address];

        var (shown, piped) = (await desk.RunAsTypedAsync(import, onScreen: true), await desk.RunAsTypedAsync(import));

        Assert.Equal("Read 1 row: 1 event and 0 attribute values added.\n", shown.Out);
        Assert.Contains("Storing", shown.Error, StringComparison.Ordinal);
        Assert.Equal("Columns read as id: id; time: time; event: event.\n", piped.Error);
    }

    [Fact]
    public async Task A_cancelled_import_says_so_and_stores_nothing()
    {
        await using var desk = Desk.Empty();
        desk.Write("visits.csv", "id,time,event\n1,2026-01-01,visit\n");

        var outcome = await desk.RunAsTypedAsync(
            ["import", "visits.csv", "--database", desk.Address],
            false,
            new(canceled: true));

        Assert.Equal(new(1, "", "Cancelled.\n"), outcome);
        Assert.False(await desk.ExistsAsync());
    }
}

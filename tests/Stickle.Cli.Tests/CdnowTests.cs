using System.Globalization;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Time;

namespace Stickle.Cli.Tests;

/// <summary>The published figures of Fader and Hardie's CDNOW data, from the files as they are.</summary>
public class CdnowTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string Master = Path.Combine(Repository.Data, "CDNOW_master.txt");
    private static readonly string Sample = Path.Combine(Repository.Data, "CDNOW_sample.txt");

    private static readonly string[] ImportSample =
        ["import", Sample, "--no-header", "--id", "2", "--time", "3", "--value", "5", "--event-name", "purchase"];

    [CdnowTheory, OnBoth]
    public async Task The_sample_gives_the_published_frequencies(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        Task<string[]> CountAsync(string test) =>
            desk.QueryAsync(
                $$"""{"eventCount": "purchase", "aggregate": "activeDays", "during": ["1997-01-01", "1997-09-30"], {{test}}}""",
                "--count");

        Assert.Equal(["Read 6919 rows: 6919 events and 0 attribute values added."], await desk.SucceedsAsync(ImportSample));

        var frequencies = new List<string>();
        for (var days = 1; days <= 7; days++)
        {
            frequencies.AddRange(await CountAsync($"\"equalTo\": {days}"));
        }

        Assert.Equal(["1411", "439", "214", "100", "62", "38", "29"], frequencies);
        Assert.Equal(["946"], await CountAsync("\"greaterThan\": 1"));
        Assert.Equal(["2357"], await desk.QueryAsync(Desk.Everyone, "--count"));
    }

    [CdnowTheory, OnBoth]
    public async Task The_master_gives_the_published_totals_also_when_imported_twice(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        const string Ever = """ "during": ["1997-01-01", "1998-06-30"] """;
        Task<string[]> SpentAsync(string test) =>
            desk.QueryAsync($$"""{"eventValue": "purchase", "aggregate": "sum", {{Ever}}, "{{test}}": 13990.93}""", "--count");

        Assert.Equal(
            ["Read 69659 rows: 69659 events and 0 attribute values added."],
            await desk.SucceedsAsync("import", Master, "--event-name", "purchase"));
        Assert.Equal(
            ["Read 69659 rows: 0 events and 0 attribute values added, 69659 facts already stored."],
            await desk.SucceedsAsync("import", Master, "--event-name", "purchase"));

        Assert.Equal(
            Enumerable.Range(1, 23570).Select(id => id.ToString("00000", Invariant)),
            await desk.QueryAsync(Desk.Everyone));
        Assert.Equal(
            ["12054"],
            await desk.QueryAsync(
                $$"""{"eventCount": "purchase", "aggregate": "activeDays", {{Ever}}, "equalTo": 1}""",
                "--count"));
        Assert.Equal(["1"], await SpentAsync("equalTo"));
        Assert.Equal(["0"], await SpentAsync("greaterThan"));
        Assert.Equal(
            [(8928m, 299_060.17m), (11_272m, 379_590.03m), (11_598m, 393_155.27m)],
            [await MonthAsync(desk, 1), await MonthAsync(desk, 2), await MonthAsync(desk, 3)]);
        Assert.Equal(["Everything agrees with a recount."], await desk.SucceedsAsync("verify"));
    }

    [CdnowTheory, OnBoth]
    public async Task Exports_at_month_ends_show_the_entries_and_exits_of_a_recount(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        await desk.SucceedsAsync(ImportSample);
        await desk.SucceedsAsync(
            "save-segment", "Spenders", "--filter",
            """{"eventValue": "purchase", "aggregate": "sum", "during": ["-60d", "now"], "greaterThan": 50}""");
        var purchases = File.ReadLines(Sample)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(cells => (
                Id: cells[1],
                At: DateTime.ParseExact(cells[2], "yyyyMMdd", Invariant),
                Dollars: decimal.Parse(cells[4], Invariant)))
            .ToList();
        var (before, history) = (new List<string>(), new List<string>());

        for (var month = 1; month <= 18; month++)
        {
            var now = new DateTime(1997, 1, 1).AddMonths(month).AddSeconds(-1);
            var members = purchases.Where(purchase => purchase.At >= now.AddDays(-60) && purchase.At <= now)
                .GroupBy(purchase => purchase.Id).Where(own => own.Sum(purchase => purchase.Dollars) > 50)
                .Select(own => own.Key).Order(StringComparer.Ordinal).ToList();
            var (entered, exited) = (members.Except(before).ToList(), before.Except(members).ToList());
            history.AddRange([.. entered.Select(id => $"{month}|entered|{id}"), .. exited.Select(id => $"{month}|exited|{id}")]);
            before = members;

            Assert.Equal(
                [$"Spenders (user): {members.Count} members, {entered.Count} entered, {exited.Count} exited"],
                await desk.SucceedsAsync("export-segment", "Spenders", "--now", $"{now:s}Z"));
            Assert.Equal(members, await desk.QueryAsync("""{"segment": "Spenders", "is": "in"}"""));
        }

        Assert.Contains(history, change => change.Contains("exited", StringComparison.Ordinal));
        Assert.Equal(history, await desk.SqlAsync((tables, _) => $"""
            SELECT version, CASE WHEN entered THEN 'entered' ELSE 'exited' END, subject
            FROM {tables.SegmentHistory} ORDER BY 1, 2, 3
            """));
    }

    [CdnowTheory, OnBoth]
    public async Task A_backfill_of_the_master_gives_each_days_size_as_a_recount_does(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        string[] now = ["--now", "1998-06-30T23:59:59Z"];
        await desk.SucceedsAsync("import", Master, "--event-name", "purchase");
        await desk.SucceedsAsync(
            "save-segment", "Recent", "--filter",
            """{"eventCount": "purchase", "aggregate": "count", "during": ["-90d", "now"], "greaterThan": 0}""");
        var purchases = File.ReadLines(Master).Skip(1)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToLookup(cells => DateOnly.ParseExact(cells[1], "yyyyMMdd", Invariant), cells => cells[0]);
        var (before, expected) = (new HashSet<string>(), new List<string> { "date,size,entries,exits" });
        for (var day = new DateOnly(1997, 1, 1); day <= new DateOnly(1998, 6, 30); day = day.AddDays(1))
        {
            var members = Enumerable.Range(0, 90).SelectMany(back => purchases[day.AddDays(-back)]).ToHashSet();
            var stayed = members.Count(before.Contains);
            expected.Add($"{day:O},{members.Count},{members.Count - stayed},{before.Count - stayed}");
            before = members;
        }

        await desk.SucceedsAsync(["backfill", "Recent", "--from", "1997-01-01", .. now]);

        Assert.Equal(expected, await desk.SucceedsAsync(["statistics", "Recent", .. now]));
        Assert.Equal(
            ["23570"], await desk.QueryAsync("""{"segment": "Recent", "is": "wasIn", "asOf": "1997-03-31"}""", "--count"));
        Assert.Equal(["0"], await desk.SqlAsync((tables, _) => $"SELECT count(*) FROM {tables.Outbox}"));
    }

    private static async Task<(decimal Purchases, decimal Dollars)> MonthAsync(Desk desk, int month)
    {
        var purchase = Metric.Of(new StoredModel("user", KeyType.Text).Id, MetricKind.Event, "purchase");
        var (from, to) = (DayCalendar.NumberOf(new(1997, month, 1)), DayCalendar.NumberOf(new(1997, month + 1, 1)));
        var rows = await desk.SqlAsync((tables, dialect) => $"""
            SELECT sum(occurrences), {dialect.Sum($"value_sum")} FROM {tables.Daily}
            WHERE metric = {purchase.Id} AND day >= {from} AND day < {to}
            """);
        var totals = rows.Single().Split('|');
        return (decimal.Parse(totals[0], Invariant), decimal.Parse(totals[1], Invariant));
    }
}

using System.Text;
using Stickle.Import;

namespace Stickle.Tests.Import;

public sealed class BadInputTests
{
    private const string Start = "id,time,event,value,note\n1,20160305,buy,1,\"two\nlines\"\n\n";
    private const string JsonRow = """{"id":1,"time":"2016-03-05","event":"buy"}""";

    [Theory]
    [InlineData("2,20160305,buy,n/a,", "Line 5, column 'value', value 'n/a': this is not a number.")]
    [InlineData("2,20160305,buy,1e+16,", "Line 5, column 'value', value '1e+16': The value 10000000000000000 is past the limit")]
    [InlineData("2,1800-01-01,buy,1,", "Line 5, column 'time', value '1800-01-01': The time 1800-01-01T00:00:00Z is outside")]
    [InlineData("2,,buy,1,", "Line 5, column 'time': the time is empty.")]
    [InlineData("2,20160305,,1,", "Line 5, column 'event': the event has no name.")]
    [InlineData("2,20160305,buy,1,50,x", "Line 5: it has 6 cells, not 5; 'x' has no column.")]
    [InlineData("2,20160305,buy,1,\"a\"b", "Line 5: a cell has text after its closing quote.")]
    [InlineData("Total,,,1,", "Line 5, column 'id', value 'Total': this looks like a row of totals.")]
    public async Task A_bad_row_is_named_by_line_column_and_value_and_can_be_skipped(string row, string expected)
    {
        var file = $"{Start}{row}\n3,20160305,buy,1,\n";

        var read = await ReadFile.OfAsync(file, new() { SkipInvalid = true });

        Assert.StartsWith(expected, await ReadFile.RefusalAsync(file));
        Assert.StartsWith(expected, Assert.Single(read.Report.InvalidReasons));
        Assert.Equal(["1", "3"], read.Rows.Select(r => r.Subject));
    }

    [Theory]
    [InlineData("""{"id":2,"time":"2016""", "Line 2: '{\"id\":2,\"time\":\"2016' is not valid JSON")]
    [InlineData("[1, 2]", "Line 2: '[1, 2]' is not a JSON object.")]
    [InlineData("""{"id":{"a":1}}""", "Line 2, column 'id', value '{\"a\":1}': this must be a string or a number.")]
    [InlineData("""{"id":"a\u0000b"}""", "Line 2, column 'id', value 'a\uFFFDb': the key has a character")]
    [InlineData("""{"id":2,"time":"2016-03-05","event":"x","n":[1e999999]}""",
        "Line 2, column 'n', value '[1e999999]': A number in JSON may have")]
    public async Task A_bad_JSON_line_costs_no_other(string line, string expected)
    {
        var read = await ReadFile.OfAsync($"{JsonRow}\n{line}\n{JsonRow}", new() { SkipInvalid = true });

        Assert.StartsWith(expected, Assert.Single(read.Report.InvalidReasons));
        Assert.Equal([1, 3], read.Rows.Select(row => row.Line));
    }

    [Fact]
    public async Task Rows_without_an_id_and_invalid_rows_are_counted_and_only_the_first_reasons_kept()
    {
        var file = Start + ",20160305,buy,1,\nNULL,never,buy,1,\n" + string.Concat(Enumerable.Repeat("2,never,buy,1,\n", 25));

        var report = (await ReadFile.OfAsync(file, new() { SkipInvalid = true, Missing = ["NULL"] })).Report;

        Assert.Equal((28, 2, 25, 10), (report.RowsRead, report.RowsWithoutId, report.InvalidRows, report.InvalidReasons.Count));
    }

    [Theory]
    [InlineData(Start + "2,20160305,buy,1,\"open\n3,20160305,buy,1,\n", "Line 5 opens a quote")]
    [InlineData(Start + "2,20160305,buy,1,\"open\n3,20160305,buy,1,\"x\"\n", "Line 5 opens a quote")]
    [InlineData("[" + JsonRow + ",", "The JSON array is never closed")]
    [InlineData("[" + JsonRow + ",\n{\"id\":", "The JSON object on line 2 is never closed.")]
    [InlineData("", "The file is empty.")]
    [InlineData("\uFEFF\n \n", "The file is empty.")]
    [InlineData("[]", "The file is empty.")]
    [InlineData("PK\u0003\u0004", "The file is an Excel workbook or a zip archive. Save the sheet as CSV")]
    public async Task A_fault_of_the_whole_file_cannot_be_skipped(string file, string expected) =>
        Assert.StartsWith(expected, await ReadFile.RefusalAsync(file, new() { SkipInvalid = true }));

    [Fact]
    public async Task A_short_row_among_space_padded_ones_is_not_shifted_into_the_wrong_columns() => Assert.StartsWith(
        "Line 3: it has 3 cells, not 4",
        await ReadFile.RefusalAsync("id date value cds\n1 19970101 9.5 1\n2 19970101     1\n", new() { EventName = "buy" }));

    [Fact]
    public async Task Input_past_a_limit_is_refused()
    {
        var huge = new string('x', 3 * 1024 * 1024);
        var columns = Enumerable.Range(0, 1001).Select(i => $"c{i}").ToList();

        Assert.Contains("line 5 is longer than the limit", await ReadFile.RefusalAsync(Start + huge));
        Assert.Contains("line 5 is longer than the limit", await ReadFile.RefusalAsync(Encoding.Unicode.GetBytes(Start + huge)));
        Assert.Contains("line 5 is longer than the limit", await ReadFile.RefusalAsync(Start + "\"" + huge.Replace("xx", "x\n")));
        Assert.Contains(
            "line 1 is longer than the limit", await ReadFile.RefusalAsync($"{{\"a\":\"{huge.Replace('x', '}')}\"}}"));
        Assert.Contains("limit of 1000 columns", await ReadFile.RefusalAsync(string.Join(',', columns)));
        Assert.Contains(
            "limit of 1000 columns", await ReadFile.RefusalAsync(string.Concat(columns.Select(c => $"{{\"{c}\":1}}\n"))));
    }

    [Fact]
    public async Task The_limits_of_the_engine_are_applied_while_reading()
    {
        var row = $"{Start}2,20160305,buy,1,{new string('x', 40_000)}";

        Assert.Matches("^Line 5, column 'note'.*properties may have", await ReadFile.RefusalAsync(row));
        Assert.Matches(
            "^Line 5, column 'note'.*attribute value may have",
            await ReadFile.RefusalAsync(row, new() { Attributes = ["note"] }));
        Assert.Matches(
            "^Line 5, column 'note'.*group's key may have", await ReadFile.RefusalAsync(row, new() { Group = "note" }));
        Assert.Matches("^Line 5, column 'note'.*event name may have", await ReadFile.RefusalAsync(row, new() { Event = "note" }));
    }

    [Fact]
    public async Task A_missing_file_is_bad_input() => Assert.Equal(
        "There is no file 'no-such-file.csv'. Check the path.",
        (await Assert.ThrowsAsync<StickleInputException>(() => ImportFile.OpenAsync("no-such-file.csv", default))).Message);
}

using Stickle.Import;

namespace Stickle.Tests.Import;

public sealed class TimeSpellingTests
{
    private static readonly ImportOptions Visit = new() { EventName = "visit" };

    [Theory]
    [InlineData("2016-03-05", "2016-03-05T00:00:00Z")]
    [InlineData("2016/3/5 7:05", "2016-03-05T07:05:00Z")]
    [InlineData("2016-03-05T12:00:00.123456789+05:45", "2016-03-05T06:15:00.123456Z")]
    [InlineData("2016-03-05 12:00:00,5-0800", "2016-03-05T20:00:00.5Z")]
    [InlineData("2016-03-05 12:00:00 UTC", "2016-03-05T12:00:00Z")]
    [InlineData("2016-03-05 12:00:00 +0100 CET", "2016-03-05T11:00:00Z")]
    [InlineData("2016-03-05T24:00:00Z", "2016-03-06T00:00:00Z")]
    [InlineData("19970101", "1997-01-01T00:00:00Z")]
    [InlineData("19970101.0", "1997-01-01T00:00:00Z")]
    [InlineData("19970101T123000Z", "1997-01-01T12:30:00Z")]
    [InlineData("19970101123015", "1997-01-01T12:30:15Z")]
    [InlineData("852076800", "1997-01-01T00:00:00Z")]
    [InlineData("1457179200.25", "2016-03-05T12:00:00.25Z")]
    [InlineData("852076800001", "1997-01-01T00:00:00.001Z")]
    [InlineData("1457179200123", "2016-03-05T12:00:00.123Z")]
    [InlineData("1457179200123456", "2016-03-05T12:00:00.123456Z")]
    [InlineData("1457179200123456789", "2016-03-05T12:00:00.123456Z")]
    [InlineData("42454.3543402778", "2016-03-25T08:30:15Z")]
    [InlineData("25.03.2016 08:30", "2016-03-25T08:30:00Z")]
    [InlineData("5/5/2016 12:10 AM", "2016-05-05T00:10:00Z")]
    [InlineData("3/25/97, 1:10:05 pm", "1997-03-25T13:10:05Z")]
    [InlineData("5-Mar-16", "2016-03-05T00:00:00Z")]
    [InlineData("March 5th, 2016", "2016-03-05T00:00:00Z")]
    [InlineData("Sat, 05 Mar 2016 12:00:00 GMT", "2016-03-05T12:00:00Z")]
    [InlineData("Sat Mar 05 2016 12:00:00 GMT+0100 (Central European Time)", "2016-03-05T11:00:00Z")]
    [InlineData("２０１６／０３／０５", "2016-03-05T00:00:00Z")]
    public async Task A_time_is_read_in_each_usual_form(string cell, string expected) =>
        Assert.Equal([expected], await TimesAsync(Visit, cell));

    [Theory]
    [InlineData("2016-02-30")]
    [InlineData("19971301")]
    [InlineData("13/13/2016")]
    [InlineData("2016-03-05 25:00")]
    [InlineData("2016-03-05 12:00 EST")]
    [InlineData("2016-03")]
    [InlineData("1.45718E+12")]
    [InlineData("0")]
    [InlineData("yesterday")]
    public async Task What_is_not_clearly_a_time_is_refused(string cell) => Assert.StartsWith(
        $"Line 2, column 'time', value '{cell}': this is not a time.", await ReadFile.RefusalAsync(File(cell), Visit));

    [Theory]
    [InlineData("25/3/2016", "2016-03-05T12:00:00Z")]
    [InlineData("3/25/2016", "2016-05-03T12:00:00Z")]
    public async Task The_last_row_can_settle_the_order_of_day_and_month(string last, string expected) => Assert.Equal(
        [.. Enumerable.Repeat(expected, 5000), "2016-03-25T00:00:00Z"],
        await TimesAsync(Visit, [.. Enumerable.Repeat("5/3/2016 12:00", 5000), last]));

    [Fact]
    public async Task Another_column_can_settle_the_order() => Assert.Equal(
        ["""1 2016-03-05T00:00:00Z visit {"renews":"2017-01-31"}"""],
        (await ReadFile.OfAsync("id,time,renews\n1,5/3/2016,31/1/2017", Visit)).Lines);

    [Theory]
    [InlineData("5/3/2016")]
    [InlineData("25-03-16")]
    public async Task An_order_that_nothing_settles_stops_the_import_and_cannot_be_skipped(string cell) => Assert.StartsWith(
        $"Line 2, column 'time': nothing in the file settles whether '{cell}' has the day or the month first. Pass --date-order",
        await ReadFile.RefusalAsync(File(cell), Visit with { SkipInvalid = true }));

    [Fact]
    public async Task Dates_in_both_orders_stop_the_import_until_the_option_says_which_are_wrong()
    {
        string[] cells = ["25/3/2016", "3/25/2016", "5/3/2016"];

        Assert.Contains("'25/3/2016' on line 2 and '3/25/2016' on line 3", await ReadFile.RefusalAsync(File(cells), Visit));
        Assert.Equal(
            ["2016-03-25T00:00:00Z", "2016-05-03T00:00:00Z"],
            await TimesAsync(Visit with { DateOrder = DateOrder.Mdy, SkipInvalid = true }, cells));
    }

    [Theory]
    [InlineData("America/New_York", "2024-07-01 12:00", "2024-07-01T16:00:00Z")]
    [InlineData("America/New_York", "2024-03-10 02:30", "2024-03-10T07:30:00Z")]
    [InlineData("America/New_York", "2024-03-10 03:00", "2024-03-10T07:00:00Z")]
    [InlineData("America/New_York", "2024-11-03 01:30", "2024-11-03T05:30:00Z")]
    [InlineData("America/New_York", "2024-11-03 02:00", "2024-11-03T07:00:00Z")]
    [InlineData("America/New_York", "2024-07-01 12:00Z", "2024-07-01T12:00:00Z")]
    [InlineData("America/New_York", "1457179200", "2016-03-05T12:00:00Z")]
    [InlineData("Africa/Cairo", "2024-04-26", "2024-04-25T22:00:00Z")]
    [InlineData("Asia/Kathmandu", "19970101", "1996-12-31T18:15:00Z")]
    public async Task A_time_without_a_zone_is_read_in_the_given_one_across_clock_changes(
        string zone, string cell, string expected) =>
        Assert.Equal([expected], await TimesAsync(Visit with { TimeZone = TimeZoneInfo.FindSystemTimeZoneById(zone) }, cell));

    private static string File(params string[] cells) => "id;time\n" + string.Concat(cells.Select(cell => $"1;{cell}\n"));

    private static async Task<IEnumerable<string>> TimesAsync(ImportOptions options, params string[] cells) =>
        (await ReadFile.OfAsync(File(cells), options)).Rows.Select(row => row.At.ToString());
}

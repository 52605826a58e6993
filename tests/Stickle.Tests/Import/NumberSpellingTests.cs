using System.Globalization;
using Stickle.Import;

namespace Stickle.Tests.Import;

public sealed class NumberSpellingTests
{
    private static readonly ImportOptions Purchase = new() { EventName = "purchase", Value = "value" };

    [Theory]
    [InlineData("1,234,567.5", "1234567.5")]
    [InlineData("1.234.567,5", "1234567.5")]
    [InlineData("12,34,567", "1234567")]
    [InlineData("1\u202F234,5 €", "1234.5")]
    [InlineData("CHF 1'234.50", "1234.5")]
    [InlineData("R$ 0,125", "0.125")]
    [InlineData("-$5", "-5")]
    [InlineData("$-5", "-5")]
    [InlineData("$(5.00)", "-5")]
    [InlineData("−.5", "-0.5")]
    [InlineData("12.25-", "-12.25")]
    [InlineData("+007", "7")]
    [InlineData("1.234E+03", "1234")]
    [InlineData("１２．５", "12.5")]
    [InlineData("0.1234565", "0.123457")]
    public async Task A_value_is_read_in_each_usual_form(string cell, string expected) =>
        Assert.Equal([expected], await ValuesAsync(File(';', cell)));

    [Theory]
    [InlineData("NaN")]
    [InlineData("12%")]
    [InlineData("1,23,4")]
    [InlineData("12 34")]
    [InlineData("--5")]
    [InlineData("(5")]
    [InlineData("1e999")]
    public async Task What_is_not_clearly_a_number_is_refused(string cell) => Assert.StartsWith(
        $"Line 2, column 'value', value '{cell}': this is not a number.", await ReadFile.RefusalAsync(File(';', cell), Purchase));

    [Theory]
    [InlineData("1,234", "2.5", "1234")]
    [InlineData("1,234", "2,5", "1.234")]
    [InlineData("1.234", "2,5", "1234")]
    [InlineData("1.234", "2.5", "1.234")]
    public async Task A_later_row_settles_what_a_separator_means(string doubtful, string later, string expected) =>
        Assert.Equal([expected, "2.5"], await ValuesAsync(File(';', doubtful, later)));

    [Fact]
    public async Task Another_column_settles_it_unless_its_commas_may_be_lists()
    {
        Assert.Equal(["1234"], await ValuesAsync("id;time;value;tax\n1;20160305;1.234;0,5"));
        Assert.Contains("--decimal", await ReadFile.RefusalAsync("id,time,value,tags\n1,20160305,\"1,234\",\"1,2\"", Purchase));
    }

    [Fact]
    public async Task A_point_is_a_decimal_point_in_a_file_with_commas_between_cells() =>
        Assert.Equal(["1.234"], await ValuesAsync(File(',', "1.234")));

    [Theory]
    [InlineData(';', "1.234", "1.234", "1234")]
    [InlineData(',', "1,234", "1234", "1.234")]
    public async Task A_separator_that_nothing_settles_stops_the_import_and_names_the_option(
        char delimiter, string cell, string withPoint, string withComma)
    {
        var file = File(delimiter, cell);

        Assert.Equal(
            $"Line 2, column 'value': '{cell}' can be {withPoint} or {withComma}, and the rest of the file does not settle it. " +
            "Pass --decimal point for the first or --decimal comma for the second.",
            await ReadFile.RefusalAsync(file, Purchase with { SkipInvalid = true }));
        Assert.Equal([withPoint], await ValuesAsync(file, DecimalMark.Point));
        Assert.Equal([withComma], await ValuesAsync(file, DecimalMark.Comma));
    }

    [Fact]
    public async Task Both_marks_in_the_value_column_stop_the_import() =>
        Assert.Contains("'1.5' on line 2 and '2,5' on line 3", await ReadFile.RefusalAsync(File(';', "1.5", "2,5"), Purchase));

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public async Task The_culture_of_the_machine_changes_nothing(string culture)
    {
        const string Text = "ID,TIME,VALUE,SIZE,DUE\n1,5 APRIL 2016,-1.5,-2.5,2016-04-30";
        var expected = (await ReadFile.OfAsync(Text, Purchase)).Rows[0].Content;
        CultureInfo.CurrentCulture = new CultureInfo(culture);

        var read = await ReadFile.OfAsync(Text, Purchase);

        Assert.Equal(["""1 2016-04-05T00:00:00Z purchase -1.5 {"SIZE":-2.5,"DUE":"2016-04-30"}"""], read.Lines);
        Assert.Equal(expected, read.Rows[0].Content);
    }

    private static string File(char delimiter, params string[] cells) => $"id{delimiter}time{delimiter}value\n" +
        string.Concat(cells.Select(cell => $"1{delimiter}20160305{delimiter}\"{cell}\"\n"));

    private static async Task<IEnumerable<string>> ValuesAsync(string file, DecimalMark? mark = null) =>
        (await ReadFile.OfAsync(file, Purchase with { Decimal = mark })).Rows
            .Select(row => NumberText.Canonical(row.Value!.Value));
}

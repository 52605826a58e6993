using System.Text;
using Stickle.Import;

namespace Stickle.Tests.Import;

public sealed class SavedFormsTests
{
    private const string Header = "user_id,time,event,amount,city\n";
    private const string First = "00001,2016-03-05 12:00,purchase,1234.5,Zürich\n";
    private const string Second = "A17,2016-03-25 08:30,refund,-12.25,São Paulo\n";
    private const string Clean = Header + First + Second;
    private const string FirstJson =
        """{"userId":"00001","time":1457179200,"event":"purchase","amount":1234.50,"city":"Zürich"}""";
    private const string SecondJson =
        """{"city":"São Paulo","userId":"A17","time":"2016-03-25T09:30+01","event":"refund","amount":-12.25}""";

    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static readonly string[] Expected =
    [
        """00001 2016-03-05T12:00:00Z purchase 1234.5 {"city":"Zürich"}""",
        """A17 2016-03-25T08:30:00Z refund -12.25 {"city":"São Paulo"}""",
    ];

    private static readonly Dictionary<string, byte[]> Forms = new()
    {
        ["clean"] = Utf8(Clean),
        ["semicolons"] = Utf8(Clean.Replace(',', ';')),
        ["semicolons and decimal commas"] = Utf8(Clean.Replace(',', ';').Replace('.', ',').Replace("1234", "1.234")),
        ["tabs"] = Utf8(Clean.Replace(',', '\t')),
        ["pipes"] = Utf8(Clean.Replace(',', '|')),
        ["a sep line"] = Utf8("sep=^\r\n" + Clean.Replace(',', '^')),
        ["columns padded with spaces"] = Utf8(Clean.Replace(",", "   ")),
        ["single spaces and quotes"] = Utf8(Quoted(" ")),
        ["every cell quoted"] = Utf8(Quoted(", ")),
        ["spaces around cells"] = Utf8(Clean.Replace(",", " ,\u00A0")),
        ["a trailing delimiter"] = Utf8(Clean.Replace("\n", ",\n")),
        ["Windows line ends"] = Utf8(Clean.Replace("\n", "\r\n") + "\u001A"),
        ["old Mac line ends"] = Utf8(Clean.Replace('\n', '\r')),
        ["no last line end"] = Utf8(Clean.TrimEnd()),
        ["a byte-order mark"] = Utf8("\uFEFF" + Clean),
        ["UTF-16"] = Encoding.Unicode.GetBytes("\uFEFF" + Clean.Replace(',', '\t')),
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes(Clean),
        ["big-endian UTF-16 without a mark"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["UTF-32"] = Encoding.UTF32.GetBytes("\uFEFF" + Clean),
        ["Windows-1252"] = Western.GetBytes(Clean),
        ["Windows-1252 that shows only late"] = Western.GetBytes(Header + new string('\n', 2_000_000) + First + Second),
        ["separate accents"] = Utf8(Clean.Normalize(NormalizationForm.FormD)),
        ["gzip"] = ReadFile.Gzip(Utf8(Clean)),
        ["gzip in two members"] = [.. ReadFile.Gzip(Utf8(Header + First)), .. ReadFile.Gzip(Utf8(Second))],
        ["a title"] = Utf8("Orders, by customer\n\n" + Clean),
        ["a title in a spreadsheet"] = Utf8("Orders,,,,\nUser ID,all,,,\n,,,,\n" + Clean),
        ["comments and a code fence"] = Utf8("```csv\n# Exported: 2020-08-19\n" + Clean + "```\n"),
        ["a rule under the header"] = Utf8((Header + "-----+-----\n" + First + Second).Replace(",", " | ")),
        ["empty rows"] = Utf8(Header + "\n" + First + "   \n,,,,\n" + Second + "\n\n"),
        ["two files joined"] = Utf8(Header + First + "\uFEFF" + Header + Second),
        ["header in words"] = Utf8("User ID,TIME,Event,Amount ,city\n" + First + Second),
        ["columns reversed"] = Utf8(string.Join('\n', Clean.Split('\n').Select(l => string.Join(',', l.Split(',').Reverse())))),
        ["American dates and money"] = Utf8(
            Header + "00001,3/5/2016 12:00 PM,purchase,\"$1,234.50\",Zürich\nA17,3/25/16 8:30,refund,($12.25),São Paulo"),
        ["date and time apart"] = Utf8(Clean.Replace("time", "date,time").Replace(" 12", ",12").Replace(" 08", ",08")),
        ["JSON Lines"] = Utf8($"// orders\n{FirstJson}\r\n\r\n{SecondJson}"),
        ["a JSON array"] = Utf8($"[{FirstJson},{SecondJson},]"),
        ["indented JSON objects"] = Utf8((FirstJson + SecondJson).Replace("{", "{\n  ").Replace(",", ",\n  ")),
        ["JSON Lines in gzipped UTF-16"] = ReadFile.Gzip(Encoding.Unicode.GetBytes($"\uFEFF{FirstJson}\n{SecondJson}\n")),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public async Task A_file_gives_the_same_rows_and_identities_however_it_was_saved(string form)
    {
        var read = await ReadFile.OfAsync(Forms[form]);

        Assert.Equal(Expected, read.Lines);
        Assert.Equal((await ReadFile.OfAsync(Clean)).Rows.Select(row => row.Content), read.Rows.Select(row => row.Content));
        Assert.Equal(2, read.Report.RowsRead);
    }

    [Theory]
    [InlineData(" customer_id  date number_of_cds  dollar_value\r\n 00001 19970101  1   11.77\r\n")]
    [InlineData("Purchases by customer date\n customer_id  date number_of_cds  dollar_value\n 00001 19970101  1   11,77\n")]
    public async Task Space_padded_purchases_need_only_an_event_name(string file) => Assert.Equal(
        ["""00001 1997-01-01T00:00:00Z purchase 11.77 {"number_of_cds":1}"""],
        (await ReadFile.OfAsync(file, new() { EventName = "purchase" })).Lines);

    [Theory]
    [InlineData(" 00004 0001 19970101  2   29.33\r\n")]
    [InlineData("Purchases\n00004;0001;19970101;2;29,33\n")]
    public async Task Columns_of_a_file_without_a_header_go_by_position(string file) => Assert.Equal(
        ["""0001 1997-01-01T00:00:00Z purchase 29.33 {"column_1":"00004","column_4":2}"""],
        (await ReadFile.OfAsync(file, new() { NoHeader = true, Id = "2", Time = "3", Value = "5", EventName = "purchase" }))
            .Lines);

    [Fact]
    public async Task Another_code_page_is_refused_until_it_is_named()
    {
        var file = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("id,city\n1,Москва\n");
        var options = new ImportOptions { Attributes = ["city"] };

        Assert.StartsWith("Line 2 is neither UTF-8 nor Windows-1252", await ReadFile.RefusalAsync(file, options));
        Assert.Equal(["1 [Москва]"], (await ReadFile.OfAsync(file, options with { Encoding = "windows-1251" })).Lines);
    }

    [Fact]
    public async Task A_file_in_two_encodings_is_refused_with_the_line() => Assert.StartsWith(
        "Line 3 is not UTF-8, but other text in the file is.",
        await ReadFile.RefusalAsync([.. Utf8(Header + First), .. Western.GetBytes(Second)]));

    [Theory, InlineData("utf-16"), InlineData("utf-16BE")]
    public async Task Unmarked_UTF_16_is_known_even_when_it_is_mostly_in_another_script(string encoding)
    {
        var text = $"user_id,date,event,note\n1,2026-03-25,buy,{new string('я', 3000)}\n2,2026-03-25,buy,да\n";

        var read = await ReadFile.OfAsync(Encoding.GetEncoding(encoding).GetBytes(text));

        Assert.Equal((await ReadFile.OfAsync(text)).Lines, read.Lines);
        Assert.Equal(2, read.Rows.Count);
    }

    [Fact]
    public async Task A_gzip_file_cut_anywhere_is_refused()
    {
        var whole = ReadFile.Gzip(Utf8(Clean));
        for (var length = 2; length < whole.Length; length++)
        {
            Assert.StartsWith("The gzip file is damaged or cut short.", await ReadFile.RefusalAsync(whole[..length]));
        }
    }

    [Fact]
    public async Task Guesses_and_near_misses_are_noted()
    {
        var file = "Orders\nid,time,event,value,score\n1,20160305,buy,$1,5\n1,20160305,Buy,€2,7\n1,20160305,buy,$3,about 9\n";

        var read = await ReadFile.OfAsync(Western.GetBytes(file), new() { Attributes = ["score"] });

        Assert.Equal(
            [
                "Line 4 is not UTF-8, so the file was read as Windows-1252; --encoding names another.",
                "The table starts on line 2; what is above it was passed over.",
                "Column 'value' has both $ and €. Values are stored as they are, without a currency.",
                "Column 'score' mostly holds numbers, but line 5 has 'about 9', which is stored as text.",
                "'buy' and 'Buy' are two events: names match exactly.",
            ],
            read.Report.Notes);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Quoted(string delimiter) =>
        "\"" + Clean.TrimEnd().Replace(",", $"\"{delimiter}\"").Replace("\n", "\"\n\"") + "\"";
}

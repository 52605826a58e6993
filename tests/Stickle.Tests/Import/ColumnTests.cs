using Stickle.Import;

namespace Stickle.Tests.Import;

public sealed class ColumnTests
{
    private static readonly ImportOptions Visit = new() { EventName = "visit" };

    [Theory]
    [InlineData("id,CustomerID,InvoiceDate,Net Amount", "CustomerID", "InvoiceDate", "Net Amount")]
    [InlineData("customer_id,user_id,timestamp,revenue", "user_id", "timestamp", "revenue")]
    [InlineData("format,distinct_id,paid_at,quantity", "distinct_id", "paid_at", null)]
    public async Task Obvious_columns_need_no_option(string header, string id, string time, string? value)
    {
        var columns = (await ReadFile.OfAsync(header + "\n1,2,20160305,4", Visit)).Report.Columns;

        Assert.Equal((id, time, value), (columns.Id, columns.Time, columns.Value));
    }

    [Theory]
    [InlineData("who,time,event",
        "No column is obviously the user's id. Name it with --id. The columns are 1 'who', 2 'time', 3 'event'.")]
    [InlineData("id,time,kind", "No column is obviously the event's name. Name it with --event,")]
    [InlineData("id,moment,event", "No column is obviously the time of the event. Name it with --time.")]
    [InlineData("customer_id,client_id,event", "Both 'customer_id' and 'client_id' could be meant. Choose one with --id.")]
    [InlineData("7,20160304,visit", "Line 1 holds data, not column names. If the file has no header, pass --no-header")]
    public async Task A_column_that_is_not_obvious_is_asked_for(string header, string expected) =>
        Assert.StartsWith(expected, await ReadFile.RefusalAsync(header + "\n1,20160305,visit"));

    [Fact]
    public async Task An_option_that_names_no_column_lists_the_columns() => Assert.Equal(
        "--value 'price' names no column. The columns are 1 'id', 2 'time'.",
        await ReadFile.RefusalAsync("id,time\n1,20160305", Visit with { Value = "price" }));

    [Fact]
    public async Task Other_columns_become_properties_and_codes_keep_their_spelling()
    {
        var read = await ReadFile.OfAsync(
            "id;time;zip;phone;version;weight;gift;value;note;note;\n" +
            "1;20160305;01234;+4930123;1.10;1.200,5;TRUE;blue;\"a;\"\"b\"\"\r\nc\";disk;x\n" +
            "1;20160305;90210;;1.2.3;n/a;false",
            Visit);

        Assert.Equal(
            [
                """{"zip":"01234","phone":"+4930123","version":"1.10","weight":1200.5,"gift":true,"value":"blue",""" +
                """ "note":"a;\"b\"\nc","note_2":"disk","column_11":"x"}""".TrimStart(),
                """{"zip":"90210","version":"1.2.3","weight":"n/a","gift":false}""",
            ],
            read.Rows.Select(row => row.Properties));
    }

    [Theory]
    [InlineData('\t', "\"Best\" shop")]
    [InlineData(',', "5\" disk")]
    public async Task A_quote_in_an_unquoted_cell_is_text(char delimiter, string cell) => Assert.Equal(
        [$"1 [{cell}]"],
        (await ReadFile.OfAsync($"id{delimiter}name\n1{delimiter}{cell}\n", new() { Attributes = ["name"] })).Lines);

    [Fact]
    public async Task JSON_keeps_its_types_and_an_option_can_reach_into_it()
    {
        var read = await ReadFile.OfAsync(
            """
            {"user_id":17,"event":"buy","time":1457179200000,"zip":"10","n":1.50,"no":null,"cart":{"sum": 9.5, "at": [1, "}"]}}
            {"user_id": "u\u00e9", "event": "buy", "time": "2016-03-05", "gift": true, "cut": "a\ud83d"}
            """,
            new() { Value = "cart.sum" });

        Assert.Equal(
            [
                """17 2016-03-05T12:00:00Z buy 9.5 {"zip":"10","n":1.50,"cart":{"sum":9.5,"at":[1,"}"]}}""",
                "ué 2016-03-05T00:00:00Z buy {\"gift\":true,\"cut\":\"a\uFFFD\"}",
            ],
            read.Lines);
    }

    [Fact]
    public async Task Attribute_columns_alone_record_no_event_and_are_named_as_the_option_spells_them()
    {
        var read = await ReadFile.OfAsync(
            "ID;PLAN;Lifetime Value;Renews;created_at;Firm\n" +
            "1;pro;1.200,50 €;31.01.2025;2020-01-01;A\n2;-;;01.02.2025 09:30;2020-01-01;\n",
            new() { Attributes = ["plan", "lifetime_value", "4"], Group = "firm", Missing = ["-"] });

        Assert.Equal(["1 [pro|1200.50|2025-01-31] A", "2 [||2025-02-01T09:30:00Z]"], read.Lines);
        Assert.Equal(["plan", "lifetime_value", "Renews"], read.Report.Columns.Attributes);
    }

    [Fact]
    public async Task A_row_keeps_its_identity_when_later_rows_or_options_change_how_its_columns_are_stored()
    {
        const string Short = "id,time,size\n1,20160305,12.50\n";
        var first = (await ReadFile.OfAsync(Short, Visit)).Rows[0];

        var longer = (await ReadFile.OfAsync(Short + "2,20160305,big\n3,20160305,small\n", Visit)).Rows[0];
        var asAttribute = (await ReadFile.OfAsync(Short, Visit with { Attributes = ["size"] })).Rows[0];

        Assert.Equal(
            ["""{"size":12.50}""", """{"size":"12.50"}""", null],
            new[] { first, longer, asAttribute }.Select(r => r.Properties));
        Assert.Equal([first.Content, first.Content], [longer.Content, asAttribute.Content]);
    }

    [Fact]
    public async Task Rows_that_differ_in_any_cell_have_different_identities()
    {
        var read = await ReadFile.OfAsync(
            "id,time,event,value,a,b\n1,20160305,x,1,1,\n1,20160306,x,1,1,\n1,20160305,y,1,1,\n1,20160305,x,10,1,\n" +
            "1,20160305,x,,1,\n1,20160305,x,1,,1\n1,20160305,x,1,01,\n1,20160305,x,1,10,\n");

        Assert.Equal(8, read.Rows.DistinctBy(row => row.Content).Count());
    }

    [Fact]
    public async Task The_hash_of_a_row_is_the_one_that_databases_already_hold()
    {
        var read = await ReadFile.OfAsync("id,time,value,Shoe Size\n1,19700101,2.50,9.0", Visit);

        // SHA-256 of eight zero bytes and then "visit", "2.5", "shoesize" and "9", each followed by 0xFF.
        Assert.Equal("ee230aabfc7d5b94f76c9f943f8e1002", read.Rows[0].Content.ToString("x32", null));
    }
}

using System.Text.Json.Nodes;

namespace Stickle.Tests.Filters;

public class JsonTests
{
    private const string Counted = """ "eventCount": "a", "aggregate": "sum" """;
    private const string Windowed = $$"""{{Counted}}, "during": ["-1d", "now"]""";

    [Fact]
    public void A_filter_goes_to_its_JSON_and_back()
    {
        const string Json = """
            {"all": [
              {"eventCount": "purchase", "aggregate": "activeDays", "during": ["1997-01-01", "1997-09-30"], "greaterThan": 1},
              {"eventValue": "purchase", "aggregate": "sum", "delta": "decreased",
               "compareTo": ["-60d", "-30d"], "during": ["-30d", "now"], "greaterThan": 100},
              {"any": [{"text": "plan", "equalTo": "pro"}, {"not": {"segment": "AtRisk", "is": "in"}}]}
            ]}
            """;

        var filter = Filter.EventCount("purchase").ActiveDays().BetweenDates("1997-01-01", "1997-09-30").GreaterThan(1)
            & Filter.EventValue("purchase").Sum().Decreased()
                .BetweenDateRanges(("-60d", "-30d"), ("-30d", "now")).GreaterThan(100)
            & (Filter.Text("plan").EqualTo("pro") | !Filter.Segment("AtRisk").IsInSegment());

        Assert.Equal(filter, Filter.FromJson(Json));
        Assert.Equal(JsonNode.Parse(Json)!.ToJsonString(), filter.ToJson());
    }

    [Theory]
    [InlineData("""{"all":[]}""")]
    [InlineData("""{"sessionCount":true,"aggregate":"avg","during":["-90m","+12h"],"between":[0.5,2]}""")]
    [InlineData(
        """{"requestCount":"/orders/{id}","aggregate":"max","during":["2026-03-01T09:30:00.000001Z","-1.5s"],"lessThan":2}""")]
    [InlineData("""{"number":"n","delta":"changed","compareTo":["0001-01-01","9999-12-31"],"during":["-1d","now"]}""")]
    [InlineData("""{"number":"n","notEqualTo":-79228162514264337593543950335}""")]
    [InlineData("""{"number":"n","equalTo":0.0000000000000000000000000001}""")]
    [InlineData("""{"text":"é","endsWith":"\"\\ <😀>"}""")]
    [InlineData("""{"boolean":"b","is":"notFalse"}""")]
    [InlineData("""{"datetime":"t","willOccurBefore":"+7d"}""")]
    [InlineData("""{"date":"t","between":["2026-01-01","now"]}""")]
    [InlineData("""{"segment":"s","is":"neverBeenIn"}""")]
    [InlineData("""{"segment":"s","is":"entered","during":["-7d","now"]}""")]
    [InlineData("""{"segment":"s","is":"wasIn","asOf":"2026-03-01"}""")]
    public void Reading_and_writing_loses_nothing(string json) =>
        Assert.Equal(JsonNode.Parse(json)!.ToJsonString(), JsonNode.Parse(Filter.FromJson(json).ToJson())!.ToJsonString());

    [Fact]
    public void A_byte_order_mark_comments_trailing_commas_and_any_order_of_keys_are_accepted() => Assert.Equal(
        Filter.Number("n").EqualTo(100), Filter.FromJson("\uFEFF{ // a note\r\n \"equalTo\": 1e2, \"number\": \"n\", }"));

    [Theory]
    [InlineData("[]", "$: Expected an object")]
    [InlineData("{}", "$: It needs a target")]
    [InlineData("""{"eventcount": "a"}""", "$.eventcount: Unknown key 'eventcount'")]
    [InlineData("""{"all": [{"all": []}, {"not": {"text": "t", "equals": "x"}}]}""", "$.all[1].not.equals: Unknown key 'equals'")]
    [InlineData("""{"all": [], "is": "in"}""", "$.is: Unknown key")]
    [InlineData("""{"any": {}}""", "$.any: Expected a list")]
    [InlineData("""{"any": [null]}""", "$.any[0]: Expected an object")]
    [InlineData("""{"text": "t", "number": "n"}""", "$: It has more than one target: number, text")]
    [InlineData("""{"text": "t", "text": "u"}""", "$.text: The key appears twice")]
    [InlineData("""{"text": "t"}""", "$: It needs a test")]
    [InlineData("""{"text": "", "is": "null"}""", "$.text: An attribute name cannot be empty")]
    [InlineData("""{"text": "t", "equalTo": 1}""", "$.equalTo: Expected text in quotes")]
    [InlineData("""{"text": "t", "greaterThan": "a"}""", "$.greaterThan: Unknown key")]
    [InlineData("""{"text": "t", "is": "true"}""", "$.is: Expected one of \"null\", \"notNull\"")]
    [InlineData("""{"number": "n", "equalTo": "1"}""", "$.equalTo: Expected a number")]
    [InlineData("""{"number": "n", "equalTo": 1e40}""", "$.equalTo: The number is too large")]
    [InlineData("""{"number": "n", "between": [2, 1]}""", "$.between: Between needs its lower value first")]
    [InlineData("""{"number": "n", "between": [1]}""", "$.between: Expected a list of two values")]
    [InlineData("""{"number": "n", "lessThan": 2, "greaterThan": 1}""", "$: It has more than one test")]
    [InlineData("""{"date": "d", "after": "2026-02-30"}""", "$.after: '2026-02-30' is not a time")]
    [InlineData("""{"date": "d", "after": "-999999999d"}""", "$.after: A time may be at most")]
    [InlineData("""{"segment": "s"}""", "$: The key \"is\" is missing")]
    [InlineData("""{"sessionCount": false}""", "$.sessionCount: Expected true")]
    [InlineData("""{"eventCount": "a", "during": ["-1d", "now"], "equalTo": 1}""", "$: The key \"aggregate\" is missing")]
    [InlineData(
        """{"eventCount": "a", "aggregate": "median", "during": ["-1d", "now"]}""", "$.aggregate: Expected one of \"count\"")]
    [InlineData($$"""{{{Counted}}, "equalTo": 1}""", "$: The key \"during\" is missing")]
    [InlineData($$"""{{{Counted}}, "during": ["-1d", "today"]}""", "$.during[1]: 'today' is not a time")]
    [InlineData($$"""{{{Windowed}}}""", "$: It needs a test")]
    [InlineData($$"""{{{Windowed}}, "delta": "increased"}""", "$: The key \"compareTo\" is missing")]
    [InlineData($$"""{{{Windowed}}, "compareTo": ["-2d", "-1d"]}""", "$: The key \"delta\" is missing")]
    public void A_fault_is_reported_with_its_path(string json, string message) =>
        Assert.StartsWith($"Invalid filter at {message}", Refusal(json));

    [Theory]
    [InlineData("")]
    [InlineData("{'all': []}")]
    [InlineData("""{"all": []} {}""")]
    public void Text_that_is_not_JSON_is_refused(string text) =>
        Assert.StartsWith("The filter is not valid JSON.", Refusal(text));

    [Fact]
    public void JSON_at_the_limits_is_read_and_JSON_past_them_is_refused()
    {
        const string Leaf = """{"number":"n","between":[1,2]}""";
        static string Deep(int levels) =>
            Enumerable.Range(1, levels - 1).Aggregate(Leaf, (inner, _) => $$"""{"all":[{{inner}}]}""");
        static string Wide(int conditions) => $$"""{"any":[{{string.Join(',', Enumerable.Repeat(Leaf, conditions))}}]}""";

        Assert.Equal(Deep(32), Filter.FromJson(Deep(32)).ToJson());
        Assert.Equal(Wide(200), Filter.FromJson(Wide(200).PadRight(1_000_000)).ToJson());
        Assert.EndsWith("A filter may nest 32 levels deep.", Refusal(Deep(33)));
        Assert.Contains("depth", Refusal(new('[', 100_000)));
        Assert.Equal("A filter may have 200 conditions.", Refusal(Wide(201)));
        Assert.StartsWith("Filter JSON may have 1000000 characters", Refusal(Leaf.PadRight(1_000_001)));
    }

    private static string Refusal(string json) => Assert.Throws<StickleInputException>(() => Filter.FromJson(json)).Message;
}

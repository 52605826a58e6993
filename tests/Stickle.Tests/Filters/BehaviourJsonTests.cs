using System.Text.Json.Nodes;

namespace Stickle.Tests.Filters;

public class BehaviourJsonTests
{
    private const string During = """ "during": ["-30d", "now"]""";
    private const string Counted = $$""" "aggregate": "count", {{During}}, "equalTo": 1""";
    private const string Pro = """ "where": {"text": "plan", "equalTo": "pro"}""";

    private static readonly TimeSpan Week = TimeSpan.FromDays(7);
    private static readonly TimeSpan Month = TimeSpan.FromDays(30);

    [Fact]
    public void Each_kind_goes_to_its_JSON_and_back()
    {
        var (pro, logins) = (Filter.Text("plan").EqualTo("pro"), Filter.EventCount("login"));
        (Filter Filter, string Json)[] pairs =
        [
            (Filter.EventCount("buy").Where(pro).Count().InLast(Month).EqualTo(1),
                $$"""{"eventCount": "buy", {{Pro}}, {{Counted}}}"""),
            (Filter.EventCount(Filter.AnyEvent()).Count().InLast(Month).EqualTo(1), $$"""{"eventCount": true, {{Counted}}}"""),
            (Filter.EventValue(Filter.Event("a", "b"), "cart.total").Count().InLast(Month).EqualTo(1),
                $$"""{"eventValue": ["a", "b"], "property": "cart.total", {{Counted}}}"""),
            (Filter.RequestCountUnder("/docs").Count().InLast(Month).EqualTo(1),
                $$"""{"requestCount": {"under": "/docs"}, {{Counted}}}"""),
            (Filter.FirstSeen("buy").InLast(Week), """{"firstSeen": "buy", "between": ["-7d", "now"]}"""),
            (Filter.LastSeen(Filter.Event("buy").Where(pro)).IsAfter("-7d"),
                $$"""{"lastSeen": "buy", {{Pro}}, "after": "-7d"}"""),
            (Filter.Sequence("signup", "purchase").Within(Week).InLast(Month),
                $$"""{"sequence": ["signup", "purchase"], "within": "7d", {{During}}}"""),
            (Filter.Sequence(Filter.Request("/a"), Filter.Event("b").Where(pro)).Without("x").InLast(Month),
                $$"""{"sequence": [{"request": "/a"}, {"event": "b", {{Pro}}}], "without": "x", {{During}}}"""),
            (Filter.Did("a").NotFollowedBy("b", Week).InLast(Month),
                $$"""{"did": "a", "notFollowedBy": "b", "within": "7d", {{During}}}"""),
            (logins.Regularly(2, 3, 4, StickleInterval.Week), """
                {"eventCount": "login", "lifecycle": "regularly", "times": 2, "periods": 3, "ofLast": 4, "interval": "week"}
                """),
            (logins.Stopped(Month, Week), """{"eventCount": "login", "lifecycle": "stopped", "active": "30d", "quiet": "7d"}"""),
            (logins.Count().Changed().ByPercent().EqualTo(50).BetweenDateRanges(("-9d", "-1d"), ("-30d", "now")), $$"""
                {"eventCount": "login", "aggregate": "count", "delta": "changed", "percent": true,
                 "compareTo": ["-9d", "-1d"], {{During}}, "equalTo": 50}
                """),
        ];

        Assert.All(pairs, pair =>
        {
            Assert.Equal(JsonNode.Parse(pair.Json)!.ToJsonString(), pair.Filter.ToJson());
            Assert.Equal(pair.Filter, Filter.FromJson(pair.Json));
        });
    }

    [Theory]
    [InlineData($$"""{"eventCount": [], {{Counted}}}""", "$.eventCount: A list of events needs at least one name")]
    [InlineData($$"""{"eventCount": ["a", 1], {{Counted}}}""", "$.eventCount[1]: Expected text")]
    [InlineData($$"""{"eventCount": false, {{Counted}}}""", "$.eventCount: Expected an event's name")]
    [InlineData($$"""{"eventCount": "a", "property": "n", {{Counted}}}""", "$.property: Unknown key")]
    [InlineData($$"""{"eventValue": "a", "property": "n..m", {{Counted}}}""", "$.property: 'n..m' is not a property path")]
    [InlineData($$"""{"sessionCount": true, {{Pro}}, {{Counted}}}""", "$.where: Unknown key")]
    [InlineData($$"""{"eventCount": "a", "where": {"text": "t", "equals": "x"}, {{Counted}}}""", "$.where.equals: Unknown key")]
    [InlineData($$"""{"eventCount": "a", "where": {"segment": "s", "is": "in"}, {{Counted}}}""", "$.where: Events are narrowed")]
    [InlineData($$"""{"eventCount": "a", "percent": true, {{Counted}}}""", "$: The key \"delta\" is missing")]
    [InlineData(
        $$"""{"number": "n", "delta": "changed", "percent": true, "compareTo": ["-2d", "-1d"], {{During}}}""",
        "$: It needs a test")]
    [InlineData("""{"firstSeen": "a", "greaterThan": 1}""", "$.greaterThan: Unknown key")]
    [InlineData($$"""{"sequence": ["a"], {{During}}}""", "$.sequence: A sequence needs from 2 to 10 steps")]
    [InlineData($$"""{"sequence": ["a", {"name": "b"}], {{During}}}""", "$.sequence[1].name: Unknown key")]
    [InlineData("""{"sequence": ["a", "b"], "within": "7d"}""", "$: The key \"during\" is missing")]
    [InlineData($$"""{"sequence": ["a", "b"], "within": "-7d", {{During}}}""", "$.within: Expected a length of time")]
    [InlineData($$"""{"sequence": ["a", "b"], "within": "0d", {{During}}}""", "$.within: A length of time must be above zero")]
    [InlineData($$"""{"sequence": ["a", "b"], "within": "999999999999d", {{During}}}""", "$.within: A length of time must be")]
    [InlineData($$"""{"did": "a", "notFollowedBy": "b", {{During}}}""", "$: The key \"within\" is missing")]
    [InlineData("""{"eventCount": "a", "lifecycle": "stopped", "recent": "1d"}""", "$.recent: Unknown key")]
    [InlineData("""{"eventCount": "a", "lifecycle": "regularly", "times": 1.5}""", "$.times: Expected a whole number")]
    [InlineData(
        """{"eventCount": "a", "lifecycle": "regularly", "times": 1, "periods": 5, "ofLast": 4, "interval": "day"}""",
        "$.lifecycle: Regularly needs from 1 to all of at most 1000 periods, but got 5 of 4")]
    public void A_fault_is_reported_with_its_path(string json, string message) => Assert.StartsWith(
        $"Invalid filter at {message}", Assert.Throws<StickleInputException>(() => Filter.FromJson(json)).Message);

    [Fact]
    public void Property_tests_and_steps_count_towards_the_limit_on_conditions()
    {
        var wide = Filter.Event("a").Where(Filter.Any(Enumerable.Repeat(Filter.Text("t").IsNull(), 99)));

        Assert.NotNull(Filter.Sequence(wide, wide).InLast(Week));
        Assert.Equal(
            "A filter may have 200 conditions.",
            Assert.Throws<StickleInputException>(() => Filter.Sequence(wide, wide, "b").InLast(Week)).Message);
    }
}

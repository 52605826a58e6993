using System.Text.Json;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class BlueprintTests(Staff staff)
{
    private const string Named = """{"type":"criterion","depth":0,"condition_id":"name","input":{"clause":"st"}}""";

    [Theory, OnBoth]
    public async Task Depth_binds_tighter_than_and_which_binds_tighter_than_or_and_none_leaves_the_tenant(Db kind)
    {
        using var visit = staff[kind].Visit();
        var blueprint = new BlueprintBuilder()
            .Group(either => either
                .Criterion("name", Clauses.StartsWith, new { Value = "Sean" })
                .Or()
                .Criterion("remote", Clauses.True))
            .And()
            .Criterion("start_year", Clauses.LessThan, new { Value1 = 2021 })
            .Build();
        var flat = Blueprint.Parse(blueprint.ToJson().Replace("\"depth\":1", "\"depth\":0"));
        var report = new BlueprintBuilder()
            .Criterion("start_year", Clauses.EqualTo, new { Value1 = 2026 })
            .Criterion("review_on", Clauses.Between, new { Date1 = new DateOnly(2026, 6, 19), Date2 = new DateOnly(2026, 7, 15) })
            .Criterion("contract", Clauses.In, new { Selected = new[] { Contract.PartTime } });

        Assert.Equal(
            ("1 4", "1 3 4", "3", "1 2 3 4 5 6"),
            (
                await visit.RowsAsync(blueprint),
                await visit.RowsAsync(flat),
                await visit.RowsAsync(report.Build()),
                await visit.RowsAsync(Blueprint.Empty)));
        Assert.Equal(
            "(Employee Name starts with \"Sean\" or Remote is true) and Start Year is less than 2021",
            (await visit.ApplyAsync(blueprint)).Text);
    }

    [Fact]
    public void A_blueprint_is_the_same_as_an_array_as_a_string_and_in_any_order_of_keys()
    {
        const string Json = """[{"type":"criterion","depth":0,"condition_id":"name","input":{"clause":"eq","value":"<é>"}}]""";
        const string Untidy = "\uFEFF[ {\"input\": {\"value\": \"<\\u00e9>\", \"days\": null, \"clause\": \"eq\"},\r\n"
            + "\"uid\": 7, \"condition_id\": \"name\", \"type\": \"criterion\"} ]";
        Blueprint[] all =
        [
            Blueprint.Parse(Json),
            Blueprint.Parse(JsonSerializer.Serialize(Json)),
            Blueprint.Parse(Untidy),
            JsonSerializer.Deserialize<Blueprint>(JsonSerializer.Serialize(Blueprint.Parse(Json)))!,
        ];

        Assert.All(all, blueprint => Assert.Equal(Json, blueprint.ToJson()));
        Assert.DoesNotContain('<', JsonSerializer.Serialize(all[0]));
    }

    [Theory]
    [InlineData("{}", null, "blueprint")]
    [InlineData("[", null, "blueprint")]
    [InlineData("""[{"type":"criterion","type":"criterion"}]""", null, "blueprint")]
    [InlineData("[7]", 0, "type")]
    [InlineData($"[{Named},{Named}]", 1, "type")]
    [InlineData($$"""[{{Named}},{"type":"conjunction","word":"and"}]""", 1, "type")]
    [InlineData($$"""[{{Named}},{"type":"conjunction","word":"xor"},{{Named}}]""", 1, "word")]
    [InlineData($$"""[{{Named}},{"type":"conjunction","word":"or","depth":-1},{{Named}}]""", 1, "depth")]
    [InlineData("""[{"type":"criterion","input":{}}]""", 0, "condition_id")]
    [InlineData("""[{"type":"criterion","condition_id":"name","input":[]}]""", 0, "input")]
    [InlineData("""[{"type":"criterion","condition_id":"name","input":{"value":"\u0000"}}]""", 0, "input")]
    [InlineData("""[{"type":"criterion","condition_id":"name","input":{"value":["\ud800"]}}]""", 0, "input")]
    public void What_is_not_a_blueprint_is_refused_with_its_place(string json, int? index, string field)
    {
        var error = Assert.Single(Assert.Throws<RefineException>(() => Blueprint.Parse(json)).Errors);

        Assert.Equal((index, field), (error.Index, error.Field));
    }

    [Fact]
    public async Task Errors_point_at_every_faulty_criterion_and_there_is_no_query()
    {
        using var visit = staff[Db.Sqlite].Visit();
        var refined = await visit.ApplyAsync(
            new BlueprintBuilder().Criterion(
                "name", "sw").Criterion("name", "st").Or().Criterion("salary", "gt", new { Value1 = "x" }).Build());

        Assert.Equal([new(
            0, "name", "value", "Value is required."), new(4, "salary", "value1", "Value must be a number.")], refined.Errors);
        Assert.Equal((422, null), (Assert.Throws<RefineException>(() => refined.Query).StatusCode, refined.StableId));
    }

    [Theory, OnBoth]
    public async Task A_blueprint_at_the_limits_runs_and_one_past_them_is_refused(Db kind)
    {
        static Blueprint Chain(int criteria, int deepest, int length = 1) => Blueprint.Parse($"[{string.Concat(
            Enumerable.Range(1, criteria - 1).Select(i => $$$"""
                {"type":"criterion","condition_id":"events.type",
                 "input":{"clause":"dcont","value":"{{{new string('é', length)}}}"}},
                {"type":"conjunction","word":"{{{(i % 2 == 0 ? "or" : "and")}}}","depth":{{{Math.Min(i / 2, deepest)}}}},
                """))}{Named}]");
        using var visit = staff[kind].Visit();

        Assert.Equal(
            [
                "1 2 3",
                "blueprint: A filter may have 50 criteria.",
                "depth: The greatest depth is 10.",
                "blueprint: A filter may take 65536 bytes."
            ],
            [
                await visit.RowsAsync(Chain(50, 10)),
                await visit.RowsAsync(Chain(51, 10)),
                await visit.RowsAsync(Chain(50, 11)),
                await visit.RowsAsync(Chain(50, 1, length: 1000)),
            ]);
        Assert.Equal("value: Value may have 1000 characters.", await visit.RowsAsync(Chain(2, 0, length: 1001)));
    }
}

using RefineConditions;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class ExtensionTests(Staff staff)
{
    [Theory, OnBoth]
    public async Task The_samples_find_a_branch_near_an_address_and_a_date_in_this_year(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Create<DistanceCondition>("branch_location").Attribute((Employee e) => e.Branch).Miles = 5;
            conditions.Add(new CalendarCondition("review"), e => e.ReviewOn);
            conditions.Add(new CalendarCondition("narrow"), e => e.ReviewOn)
                .OnlyClauses("ty")
                .RemapClauseDisplays(new() { ["ty"] = "falls this year" });
        });
        await visit.CheckAsync("""
            branch_location near 'value':'Fair Park' -> 1 4
            branch_location not 'value':'Fair Park' -> 2 3 5 6
            branch_location near 'value':'Atlantis' -> value: We cannot find that address.
            branch_location near -> value: Value is required.
            review ty -> 1 2 3 4
            review week 'date1':'2026-06-11' -> 1 2 4
            review week -> date1: Date is required.
            review eq 'date1':'2026-06-11' -> 4
            narrow week 'date1':'2026-06-11' -> clause: Narrow has no clause 'week'.
            """);
        Assert.Equal("falls this year", await visit.ClausesAsync("narrow", "display"));
    }

    [Theory, OnBoth]
    public async Task A_subclass_changes_input_replaces_one_clause_and_adds_another_with_its_own_rule(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Add(new WordCondition("name")).WithMeta("me", () => conditions.Context.User.Identity!.AuthenticationType);
            conditions.Text(e => e.Name, "guarded")
                .WithMeta("hint", new { MaxLength = 3 })
                .WithInput(new("confirmed", InputKind.Boolean, "Confirmation"))
                .WithRule("confirmed", input => input.Boolean("confirmed") is true, "Confirm it.")
                .BeforeValidate(input =>
                {
                    if (input.Text("value") == "root")
                    {
                        input.Reject("value", "{0} is reserved.", "root");
                    }
                });
        });
        await visit.CheckAsync("""
            name eq 'value':'  Aaron ' -> 1
            name cont 'value':'Sean' -> 3
            name cont 'value':'ea' ->
            name dcont 'value':'ea' -> 1 2 3 4 5 6
            name as_long 'value':'abc  ' -> 1
            name as_long 'value':'a' -> value: Type more.
            guarded st 'confirmed':true -> 1 2 3 4
            guarded st -> confirmed: Confirmation is required.
            guarded st 'confirmed':false -> confirmed: Confirm it.
            guarded eq 'confirmed':true,'value':'root' -> value: root is reserved.
            """);
        Assert.Equal(
            ("""{"me":"test"}""", """{"hint":{"max_length":3}}"""),
            ((await visit.ConditionAsync("name"))["meta"]!.ToJsonString(), (
                await visit.ConditionAsync("guarded"))["meta"]!.ToJsonString()));
        var unhandled = await Assert.ThrowsAsync<InvalidOperationException>(() => visit.ApplyAsync("name forgotten"));
        Assert.Equal(
            "WordCondition offers the clause 'forgotten' but does not apply it. Override ApplyCustomClause.", unhandled.Message);
    }

    [Theory, OnBoth]
    public async Task A_condition_declares_inputs_of_its_own_which_are_described_and_checked(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions => conditions.Add(new SeniorityCondition()));

        await visit.CheckAsync("""
            seniority - 'since':'ever' -> 1 2 3 4
            seniority - 'since':'year','year':2020 -> 1 2 3
            seniority - 'since':'year' -> year: Year is required.
            """);
        Assert.Equal(
            """
            [{"name":"since","type":"choice","label":"Since","required":true,"default":"ever",
            "choices":[{"id":"ever","display":"ever"},
            {"id":"year","display":"a year"}]},{"name":"year","type":"integer","label":"Year","required":true,"min":1900,
            "only_when":{"input":"since","values":["year"]}}]
            """.ReplaceLineEndings(""),
            (await visit.ConditionAsync("seniority"))["inputs"]!.ToJsonString());
    }

    [Theory, OnBoth]
    public async Task Stickle_filters_and_predicates_mix_under_and_and_or_inside_the_initial_query(Db kind)
    {
        await using var app = await TestApp.StartAsync(kind, users: 5, new()
        {
            Stickle = stickle => stickle.Refine(refine => refine.AddFilter(
                "users",
                context => context.Services.GetRequiredService<AppDb>().Users.Where(u => u.Id < 5),
                conditions =>
                {
                    conditions.Text(u => u.Name);
                    conditions.Add(new BehaviourCondition());
                })),
        });
        foreach (var id in new[] { 1, 2, 5 })
        {
            await app.Tracker.TrackAsync(TestApp.U(id), "order");
        }

        Task<RefinedQuery<User>> ApplyAsync(BlueprintBuilder built) =>
            app.Get<IRefiner>().ApplyAsync<User>("users", built.Build());
        var mixed = await ApplyAsync(new BlueprintBuilder()
            .Criterion("behaviour", "did", new { Value = "order" }).Criterion("name", "dew", new { Value = "2" })
            .Or().Criterion("name", "ew", new { Value = "3" }));
        var pure = await ApplyAsync(new BlueprintBuilder().Criterion("behaviour", "did", new { Value = "order" }));
        var broken =
            await ApplyAsync(new BlueprintBuilder().Criterion("name", "st").Criterion("behaviour", "in", new { Value = "Gone" }));
        var refused =
            await ApplyAsync(new BlueprintBuilder().Criterion("behaviour", "did", new { Value = new string('x', 900) }));

        Assert.Equal([1, 3], await mixed.Query.IdsAsync());
        Assert.Equal([1, 2, 3], await mixed.Query.StickleOrWhere(BehaviourCondition.Did("order")).IdsAsync());
        Assert.Equal((null, BehaviourCondition.Did("order")), (mixed.Valid.Match!.ToFilter(), pure.Valid.Match!.ToFilter()));
        Assert.Equal([(2, "input"), (0, "input")], broken.Errors.Concat(
            refused.Errors).Select(error => (error.Index!.Value, error.Field!)));
    }

    private sealed class WordCondition(string id) : TextCondition(id)
    {
        protected override IEnumerable<Clause> CustomClauses() =>
        [
            new Clause("as_long", "Is As Long As").RequiresInputs(
                "value").WithRule("value", input => input.Text("value")!.Length > 1, "Type more."),
            new("forgotten", "Is Forgotten"),
        ];

        protected override CriterionInput ModifyUserInput(CriterionInput input) =>
            input.With("value", input.Text("value")?.Trim());

        protected override Match ApplyClause(string clause, string value) => clause == Clauses.Contains
            ? AttributeMatches<string>(text => (" " + text + " ").Contains(" " + value + " "))
            : base.ApplyClause(clause, value);

        protected override Match ApplyCustomClause(CriterionInput input)
        {
            var length = input.Clause == "as_long" ? input.Raw.GetProperty("value").GetString()!.Length : (int?)null;
            return length is null ? base.ApplyCustomClause(input) : AttributeMatches<string>(text => text.Length == length);
        }
    }

    private sealed class SeniorityCondition : RefineCondition
    {
        public SeniorityCondition()
            : base("seniority") => this
            .WithInput(new(
                "since", InputKind.Choice, "Since")
            { Choices = [new("ever", "ever"), new("year", "a year")], Default = "ever" })
            .WithInput(new("year", InputKind.WholeNumber, "Year") { Min = 1900, OnlyWhen = ("since", ["year"]) });

        protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
        {
            var year = input.Text("since") == "year" ? (int)input.Number("year")! : 0;
            return new(Match.Where<Employee>(e => e.StartYear >= year));
        }
    }

    private sealed class BehaviourCondition() : RefineCondition("behaviour")
    {
        public static Filter Did(string name) => Filter.EventCount(name).Count().InLast(TimeSpan.FromDays(1)).GreaterThan(0);

        protected override IEnumerable<Clause> StandardClauses() =>
            [new Clause("did", "Did").RequiresInputs("value"), new Clause("in", "Is In").RequiresInputs("value")];

        protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken) =>
            new(Match.Where(
                input.Clause == "did" ? Did(input.Text("value")!) : Filter.Segment(input.Text("value")!).IsInSegment()));
    }
}

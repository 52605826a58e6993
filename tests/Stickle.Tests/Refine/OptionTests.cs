using System.Security.Claims;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class OptionTests(Staff staff)
{
    private static readonly Dictionary<int, string> Branches = new() { [10] = "Dallas", [14] = "Chicago", [21] = "Atlanta" };

    [Theory, OnBoth]
    public async Task Options_are_fixed_computed_or_an_enum_and_a_selection_must_be_one_of_them(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            var db = conditions.Context.Services.GetRequiredService<StaffDb>();
            conditions.Option(e => e.BranchId, "branch").Options(Branches);
            conditions.Option(e => e.Branch!.Id, "office")
                .Options(token => db.Branches.Select(b => new Option(b.Id, b.Name)).ToListAsync(token))
                .IgnoreInvalidSelections();
            conditions.Option(e => e.Contract);
            conditions.Option(e => e.FormerContract);
            conditions.Option(e => (int)e.Contract, "code").OptionsFromEnum<Contract>();
            conditions.Option(e => e.Skills.Select(s => s.Id), "skill").Options(new Option($"{StaffRows.Cobol}", "COBOL"));
        });
        await visit.CheckAsync("""
            branch eq 'selected':[10] -> 1 4
            branch dne 'selected':['10'] -> 2 3 5 6
            branch in 'selected':[14,21,14] -> 2 3
            branch nin 'selected':[14,21] -> 1 4 5 6
            branch st -> 1 2 3 4
            branch nst 'selected':[99] -> 5 6
            office in 'selected':[14,99] -> 2
            office nin 'selected':[14,99] -> 1 3 4 5 6
            office in 'selected':[99] ->
            office nin 'selected':[99] -> 1 2 3 4 5 6
            contract in 'selected':['PartTime','Intern'] -> 3 5
            former_contract eq 'selected':['Intern'] -> 6
            former_contract nin 'selected':['Intern','FullTime'] -> 1 2 3 4 5
            code eq 'selected':['Intern'] -> 5
            skill eq 'selected':['0a1b2c3d-0000-4000-8000-00000000c0b0'] -> 1
            branch in 'selected':[14,99] -> selected: '99' is not one of the options.
            branch eq 'selected':[10,14] -> selected: Selection must be a single option.
            branch eq 'selected':10 -> selected: Selection must be a list of ids.
            branch in 'selected':[10,null] -> selected: Selection must be a list of ids.
            branch in 'selected':[] -> selected: Selection is required.
            """);
        Assert.Equal(
            """[{"id":"FullTime","display":"Full Time"},{"id":"PartTime","display":"Part-time"},"""
                + """{"id":"Intern","display":"Intern"}]""",
            (await visit.ConditionAsync("contract"))["options"]!.ToJsonString());
    }

    [Theory, OnBoth]
    public async Task Hidden_values_the_viewers_own_value_and_the_null_option_match_without_reaching_the_client(Db kind)
    {
        static void Define(ConditionSet<Employee> conditions)
        {
            conditions.Option(e => e.BranchId, "branch").NullOption("none").Options(
                new Option("none", "No Branch"),
                new Option(1, "Dallas") { Value = 10, Data = { ["code"] = "DAL", ["_budget"] = 5000 } },
                new Option("me", "My Branch") { ValueFrom = context => context.User.FindFirstValue("branch") });
        }

        using (var other = staff[kind].Visit(viewer: 2, Define))
        {
            await other.CheckAsync("branch eq 'selected':['me'] -> 2");
        }

        using var visit = staff[kind].Visit(viewer: 1, Define);
        await visit.CheckAsync("""
            branch eq 'selected':['me'] -> 1 4
            branch eq 'selected':[1] -> 1 4
            branch eq 'selected':[10] -> selected: '10' is not one of the options.
            branch eq 'selected':['none'] -> 5 6
            branch dne 'selected':['none'] -> 1 2 3 4
            branch in 'selected':['none',1] -> 1 4 5 6
            branch nin 'selected':['none',1] -> 2 3
            """);
        Assert.Equal(
            """[{"id":"none","display":"No Branch"},{"id":"1","display":"Dallas","code":"DAL"},"""
                + """{"id":"me","display":"My Branch"}]""",
            (await visit.ConditionAsync("branch"))["options"]!.ToJsonString());
        Assert.Equal(
            (true, false),
            (
                (await visit.ApplyAsync("branch nin 'selected':[1,'me']")).DependsOnViewer,
                (await visit.ApplyAsync("branch in 'selected':[1]")).DependsOnViewer));
    }

    [Theory, OnBoth]
    public async Task A_deferred_selection_counts_only_if_the_provider_finds_it_for_this_viewer(Db kind)
    {
        using var visit = staff[kind].Visit();
        var outcomes = new List<string>();
        string[] criteria = ["eq 'selected':[3]", "nin 'selected':[1,3]", "in 'selected':[1,7]", "eq 'selected':['x']", "st"];
        foreach (var criterion in criteria)
        {
            outcomes.Add(
                await Visit.OutcomeAsync(await visit.Refiner.ApplyAsync<Employee>("payroll", Visit.One($"manager {criterion}"))));
        }

        Assert.Equal(
            ["6", "1 2 3 4", "selected: '7' is not one of the options.", "selected: 'x' is not one of the options.", "5 6"],
            outcomes);
    }

    [Theory, OnBoth]
    public async Task A_deferred_condition_may_have_a_null_option_a_route_and_a_provider_that_ignores_the_ids(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions => conditions.DeferredOption(e => e.BranchId, "branch")
            .Provider((_, _) => Task.FromResult(Branches.Select(pair => new Option(pair.Key, pair.Value)).ToList()))
            .Route("/branches/search")
            .Options(new Option("none", "No Branch"))
            .NullOption("none"));

        await visit.CheckAsync("branch in 'selected':[14,'none'] -> 2 5 6");
        var json = await visit.ConditionAsync("branch");
        Assert.Equal(
            (true, "/branches/search", """[{"id":"none","display":"No Branch"}]"""),
            ((bool)json["deferred"]!, (string?)json["options_url"], json["options"]!.ToJsonString()));
    }
}

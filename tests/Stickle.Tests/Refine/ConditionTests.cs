using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class ConditionTests(Staff staff)
{
    [Theory, OnBoth]
    public async Task Text_is_equal_exactly_and_is_otherwise_found_in_any_case_of_any_script(Db kind)
    {
        using var visit = staff[kind].Visit();
        await visit.CheckAsync("""
            name eq 'value':'Aaron' -> 1
            name eq 'value':'aaron' ->
            name dne 'value':'Aaron' -> 2 3 4 5 6
            name sw 'value':'a' -> 1
            name sw 'value':'émi' -> 2
            name sw 'value':'emi' ->
            name dsw 'value':'Émi' -> 1 3 4 5 6
            name ew 'value':'STRASSE' -> 2
            name ew 'value':'ßE' -> 2
            name ew 'value':'𐐨' -> 4
            name dew 'value':'ON' -> 2 3 4 5 6
            name cont 'value':'οδυσσευς' -> 4
            name cont 'value':'%' -> 3
            name cont 'value':'_\\' -> 3
            name sw 'value':'_' ->
            name ew 'value':'\\' -> 3
            name cont 'value':100 -> 3
            name cont 'value':'\u0027; DROP TABLE x --' ->
            name dcont 'value':'A' -> 4 5 6
            name st -> 1 2 3 4
            name nst 'value':'left over' -> 5 6
            name cont -> value: Value is required.
            name cont 'value':' ' -> value: Value is required.
            name cont 'value':['A'] -> value: Value must be text.
            name gt 'value':'A' -> clause: Employee Name has no clause 'gt'.
            name -> clause: Choose a clause for Employee Name.
            password eq 'value':'A' -> condition_id: There is no condition 'password'.
            """);
    }

    [Theory, OnBoth]
    public async Task Numbers_compare_by_value_whatever_the_type_of_their_column(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Numeric(e => e.StartYear);
            conditions.Numeric(e => e.StartYear, "loose").AllowFloats();
            conditions.Numeric(e => e.Salary);
            conditions.Numeric(e => e.Rating);
            conditions.Numeric(e => e.Branch!.Floors);
            conditions.Numeric(e => e.Events.Count * 2, "double_events");
        });
        await visit.CheckAsync("""
            start_year eq 'value1':2020 -> 1
            start_year eq 'value':'2020' -> 1
            start_year dne 'value1':2020 -> 2 3 4 5 6
            start_year gt 'value1':2020 -> 2 3
            start_year gte 'value1':2020 -> 1 2 3
            start_year lt 'value1':2020 -> 4
            start_year lte 'value1':2020 -> 1 4
            start_year btwn 'value1':2018,'value2':2020 -> 1 4
            start_year nbtwn 'value1':2018,'value2':2020 -> 2 3 5 6
            start_year lt 'value1':1e20 -> 1 2 3 4
            start_year st -> 1 2 3 4
            start_year nst -> 5 6
            loose gt 'value1':2019.5 -> 1 2 3
            loose eq 'value1':2020.4 ->
            salary gt 'value1':9.75 -> 2 3
            salary eq 'value1':'10.2500' -> 2
            salary lt 'value1':-1e-3 -> 4
            rating eq 'value1':0.1 -> 4
            branch.floors lt 'value1':3 -> 1 3 4
            branch.floors dne 'value1':2 -> 2 3 5 6
            branch.floors nst -> 5 6
            double_events eq 'value1':8 -> 1
            start_year eq 'value1':2020.5 -> value1: Value must be a whole number.
            salary eq 'value1':'1,5' -> value1: Value must be a number.
            salary eq 'value1':1e400 -> value1: Value must be a number.
            salary btwn 'value1':2 -> value2: Upper value is required.
            salary btwn 'value1':2,'value2':1 -> value2: The upper value is below the lower one.
            """);
    }

    [Theory, OnBoth]
    public async Task Booleans_presence_and_relationships_tell_missing_values_apart(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Boolean(e => e.Remote);
            conditions.Boolean(e => e.Remote, "lenient").NullsAre(true);
            conditions.Boolean(e => e.Remote, "strict").NullsAre(false);
            conditions.Presence(e => e.Name);
            conditions.Presence(e => e.Contract);
            conditions.Relationship(e => e.Manager);
            conditions.Relationship(e => e.Events);
            conditions.Text(e => e.Manager!.Branch!.Name);
        });
        await visit.CheckAsync("""
            remote true -> 1 4
            remote false -> 2
            remote st -> 1 2 4
            remote nst -> 3 5 6
            lenient true -> 1 3 4 5 6
            lenient false -> 2
            strict true -> 1 4
            strict false -> 2 3 5 6
            name st -> 1 2 3 4 5
            name nst -> 6
            contract st -> 1 2 3 4 5 6
            contract nst ->
            manager exst -> 5 6
            manager dexst -> 1 2 3 4
            events exst -> 1 2 3
            events dexst -> 4 5 6
            manager.branch.name sw 'value':'dal' -> 5
            manager.branch.name dsw 'value':'dal' -> 1 2 3 4 6
            """);
    }

    [Theory, OnBoth]
    public async Task A_condition_is_an_instance_or_a_class_and_takes_its_display_and_attribute_from_its_id(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Add(new NumericCondition("start_year"));
            conditions.Add(new TextCondition("events.type"));
            conditions.Create<EmployeeNameCondition>();
        });

        await visit.CheckAsync("start_year eq 'value1':2018 -> 4\nevents.type eq 'value':'link' -> 2 3\nwho sw 'value':'A' -> 1");
        Assert.Equal(
            ("Start Year", "Employee Name"),
            ((string?)(
                await visit.ConditionAsync("start_year"))["display"], (string?)(await visit.ConditionAsync("who"))["display"]));
    }

    [Theory, OnBoth]
    public async Task The_last_word_on_a_clause_wins_and_the_server_enforces_it(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Text(e => e.Name, "without").WithoutClauses(Clauses.Set, Clauses.NotSet);
            conditions.Text(e => e.Name, "back").WithoutClauses(Clauses.Set, Clauses.NotSet).WithClauses(Clauses.Set);
            conditions.Text(e => e.Name, "only").WithoutClauses(Clauses.Set).OnlyClauses(Clauses.Set, Clauses.NotSet);
            conditions.Text(e => e.Name, "mixed").OnlyClauses(Clauses.Set, Clauses.NotSet).WithClauses("sw").WithoutClauses("st");
        });

        await visit.CheckAsync("""
            without st -> clause: Without has no clause 'st'.
            without sw 'value':'A' -> 1
            back st -> 1 2 3 4
            back nst -> clause: Back has no clause 'nst'.
            only st -> 1 2 3 4
            only sw 'value':'A' -> clause: Only has no clause 'sw'.
            """);
        Assert.Equal(
            ("eq, dne, sw, ew, dsw, dew, cont, dcont", "st, nst", "sw, nst"),
            (await visit.ClausesAsync("without"), await visit.ClausesAsync("only"), await visit.ClausesAsync("mixed")));
    }

    private sealed class EmployeeNameCondition : TextCondition
    {
        public EmployeeNameCondition()
            : base("who") => this.Attribute((Employee e) => e.Name).Display("Employee Name");
    }
}

using RefineConditions;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class RefinementTests(Staff staff)
{
    private const string PastYear = "'date_refinement':{'clause':'lt','days':365,'modifier':'ago'}";

    [Theory, OnBoth]
    public async Task A_date_and_a_count_narrow_the_same_related_rows_and_a_low_count_finds_those_with_none(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Option(e => e.Events.Select(ev => ev.Type), "event")
                .Options(new Option("click", "Click"), new Option("link", "Link"))
                .RefineByDate()
                .RefineByCount();
            conditions.Relationship(e => e.Events).RefineByDate().RefineByCount();
            conditions.Text(e => e.Name);
        });
        await visit.CheckAsync($$"""
            event eq 'selected':['click'] -> 1 2 3
            event dne 'selected':['click'] -> 2 3
            event eq 'selected':['click'],'date_refinement':{},'count_refinement':null -> 1 2 3
            event eq 'selected':['click'],{{PastYear}} -> 1 2
            event eq 'selected':['click'],{{Count("gte", 4)}} -> 1 2
            event eq 'selected':['click'],{{Count("gte", 4)}},{{PastYear}} -> 1
            event eq 'selected':['click'],{{Count("eq", 0)}} -> 4 5 6
            event eq 'selected':['click'],{{Count("eq", 0)}},{{PastYear}} -> 3 4 5 6
            event eq 'selected':['click'],{{Count("lt", 4)}} -> 3 4 5 6
            event eq 'selected':['click'],{{Count("dne", 4)}} -> 3 4 5 6
            event in 'selected':['click','link'],'count_refinement':{'clause':'btwn','value1':0,'value2':4} -> 1 3 4 5 6
            events exst {{Count("gte", 4)}},{{PastYear}} -> 1 2
            events dexst 'date_refinement':{'clause':'gt','days':365,'modifier':'ago'} -> 1 4 5 6
            events exst {{Count("eq", 1.5)}} -> count_refinement.value1: Value must be a whole number.
            events exst 'date_refinement':{'clause':'eq'} -> date_refinement.date1: Date is required.
            events exst 'count_refinement':4 -> count_refinement.clause: Choose a clause for Count.
            name st {{Count("gte", 4)}} -> count_refinement: Name has no such refinement.
            """);
        Assert.Equal(
            "Event is Click, Count is at least 4, Date is less than 365 days ago",
            (await visit.ApplyAsync($"event eq 'selected':['click'],{Count("gte", 4)},{PastYear}")).Text);
    }

    [Theory, OnBoth]
    public async Task Refinements_take_another_attribute_fewer_clauses_or_a_class_of_the_apps_own(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            conditions.Relationship(e => e.Events, "happened").RefineByDate((Event ev) => ev.HappenedOn);
            conditions.Relationship(e => e.Events, "custom")
                .RefineByDate(new CalendarCondition("created_at").WithoutClauses(Clauses.GreaterThanOrEqualTo))
                .RefineByCount(new EvenCondition().AllowFloats().WithoutClauses(Clauses.LessThanOrEqualTo));
        });
        await visit.CheckAsync($$"""
            happened exst 'date_refinement':{'clause':'eq','date1':'2020-01-31'} -> 1
            custom exst 'date_refinement':{'clause':'ty'},{{Count("eq", 3)}} -> 1
            custom exst 'count_refinement':{'clause':'even'} -> 1 3 4 5 6
            custom exst {{Count("eq", 1.5)}} -> count_refinement.value1: Value must be a whole number.
            custom exst {{Count("lte", 1)}} -> count_refinement.clause: Times has no clause 'lte'.
            custom exst 'date_refinement':{'clause':'gte'} -> date_refinement.clause: Created At has no clause 'gte'.
            """);
    }

    [Theory, OnBoth]
    public async Task Every_kind_of_to_many_relationship_can_be_refined(Db kind)
    {
        using var visit = staff[kind].Visit(trial: conditions =>
        {
            var db = conditions.Context.Services.GetRequiredService<StaffDb>();
            conditions.Text(e => e.Skills.Select(s => s.Name)).RefineByCount();
            conditions.Text(e => e.Branch!.Employees.SelectMany(o => o.Events).Select(ev => ev.Type), "through").RefineByCount();
            conditions.Text(e => db.Set<Event>().Where(ev => ev.EmployeeId == e.ManagerId).Select(ev => ev.Type), "unmapped")
                .RefineByDate()
                .RefineByCount();
        });
        await visit.CheckAsync($$"""
            skills.name cont 'value':'l',{{Count("eq", 2)}} -> 1
            skills.name sw 'value':'sq' -> 1 2
            through eq 'value':'click',{{Count("eq", 4)}} -> 1 2 4
            unmapped eq 'value':'click',{{PastYear}} -> 5
            unmapped eq 'value':'click',{{Count("eq", 1)}} -> 6
            """);
    }

    private static string Count(string clause, double count) =>
        FormattableString.Invariant($"'count_refinement':{{'clause':'{clause}','value1':{count}}}");

    private sealed class EvenCondition() : NumericCondition("times")
    {
        protected override IEnumerable<Clause> CustomClauses() => [new("even", "Is Even")];

        protected override Match ApplyCustomClause(CriterionInput input) => AttributeMatches<int>(count => count % 2 == 0);
    }
}

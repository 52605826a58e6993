using Stickle.Refine;

namespace RefineConditions;

/// <summary>A date condition with two more clauses, which it turns into standard ones.</summary>
public sealed class CalendarCondition(string id) : DateWithTimeCondition(id)
{
    protected override IEnumerable<Clause> CustomClauses() =>
        [new("ty", "Is This Year"), new Clause("week", "Is Within a Week of").RequiresInputs("date1")];

    protected override (DateOnly? Date1, DateOnly? Date2, string Clause) ModifyDatesAndClause(
        DateOnly? date1, DateOnly? date2, string clause) => clause switch
        {
            "ty" => (new DateOnly(Today.Year, 1, 1), new DateOnly(Today.Year, 12, 31), Clauses.Between),
            "week" => (date1?.AddDays(-7), date1?.AddDays(7), Clauses.Between),
            _ => (date1, date2, clause),
        };
}

using Stickle.Filters;

namespace Stickle.Refine.Behaviour;

/// <summary>Reads the well-formed inputs of <see cref="Fields"/> as parts of a filter, and rejects those at odds.</summary>
internal static class Answers
{
    public static int Whole(this CriterionInput input, string name) => (int)input.Number(name)!.Value;

    /// <summary>A choice whose id is an enum's member in snake case.</summary>
    public static T Word<T>(this CriterionInput input, string name)
        where T : struct, Enum => Enum.Parse<T>(input.Text(name)!.Replace("_", "", StringComparison.Ordinal), ignoreCase: true);

    public static TimeSpan Length(this CriterionInput input, string name) => input.Whole(name) * input.Unit(name);

    public static Window During(this CriterionInput input)
    {
        switch (input.Text("window"))
        {
            case "last":
                return Window.Last(input.Length("length"));
            case "since":
                return new(input.Date("date1")!.Value, StickleTime.Now);
            case "between":
                return input.Dates("date1", "date2");
            case "ago":
                if (input.Whole("until") >= input.Whole("length"))
                {
                    input.Reject("until", "The period must end after it starts.");
                }

                return new(StickleTime.Ago(input.Length("length")), StickleTime.Ago(input.Whole("until") * input.Unit("length")));
            default:
                return Window.Last(TimeSpan.MaxValue);
        }
    }

    /// <summary>Null for now.</summary>
    public static StickleTime? Moment(this CriterionInput input) => input.Text("when") switch
    {
        "now" => default(StickleTime?),
        "date" => (StickleTime)input.Date("on")!.Value,
        _ => StickleTime.Ago(input.Length("length")),
    };

    public static NumberTest Comparison(this CriterionInput input, string clause)
    {
        var (value, upper) = (input.Number("value1")!.Value, clause == Clauses.Between ? input.Number("value2")!.Value : 0);
        if (clause == Clauses.Between && upper < value)
        {
            input.Reject("value2", "The upper value is below the lower one.");
        }

        var comparison = clause switch
        {
            Clauses.EqualTo => NumberOperator.EqualTo,
            Clauses.NotEqualTo => NumberOperator.NotEqualTo,
            Clauses.GreaterThan => NumberOperator.GreaterThan,
            Clauses.GreaterThanOrEqualTo => NumberOperator.GreaterThanOrEqualTo,
            Clauses.LessThan => NumberOperator.LessThan,
            Clauses.LessThanOrEqualTo => NumberOperator.LessThanOrEqualTo,
            _ => NumberOperator.Between,
        };
        return new(comparison, value, upper);
    }

    public static DeltaNode Trend(this CriterionInput input, Source source, Aggregate? aggregate)
    {
        var test = input.Text("by") is not "any" and { } by ? input.Comparison(by) : null;
        var (earlier, later) = input.Text("window") == "last" && input.Length("length") is var length
            ? (new Window(StickleTime.Ago(2 * length), StickleTime.Ago(length)), Window.Last(length))
            : (input.Dates("earlier1", "earlier2"), input.Dates("date1", "date2"));
        return new(source, aggregate, input.Word<Delta>("clause"), earlier, later, test)
        {
            Percent = test is not null && input.Text("by_unit") == "percent",
        };
    }

    private static TimeSpan Unit(this CriterionInput input, string name) => input.Text($"{name}_unit") switch
    {
        "weeks" => TimeSpan.FromDays(7),
        "hours" => TimeSpan.FromHours(1),
        "minutes" => TimeSpan.FromMinutes(1),
        _ => TimeSpan.FromDays(1),
    };

    private static Window Dates(this CriterionInput input, string first, string last)
    {
        var (start, end) = (input.Date(first)!.Value, input.Date(last)!.Value);
        if (end < start)
        {
            input.Reject(last, "The end date is before the start.");
        }

        return new(start, end);
    }
}

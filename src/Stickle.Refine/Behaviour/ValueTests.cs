using Stickle.Facts;
using Stickle.Filters;

namespace Stickle.Refine.Behaviour;

/// <summary>Turns the clauses that test one value into Stickle's tests.</summary>
internal static class ValueTests
{
    public static IEnumerable<Clause> Lists() =>
        new Clause[] { new(Clauses.In, "Is One Of"), new(Clauses.NotIn, "Is Not One Of") }
            .Select(clause => clause.With(new InputField("values", InputKind.Text, "Values, with commas between")));

    /// <summary>For a value whose type is not known beforehand. The clause and what is typed settle it.</summary>
    public static IEnumerable<Clause> OfAnyType() =>
    [
        new Clause(Clauses.EqualTo, "Is").RequiresInputs("value"),
        new Clause(Clauses.NotEqualTo, "Is Not").RequiresInputs("value"),
        .. Lists(),
        new Clause(Clauses.Contains, "Contains").RequiresInputs("value"),
        new Clause(Clauses.StartsWith, "Starts With").RequiresInputs("value"),
        new Clause(Clauses.EndsWith, "Ends With").RequiresInputs("value"),
        .. Fields.Comparisons().Where(clause => clause.Id is not (Clauses.EqualTo or Clauses.NotEqualTo)),
        new Clause("before", "Is Before").RequiresInputs("date1"),
        new Clause("after", "Is After").RequiresInputs("date1"),
        new(Clauses.True, "Is True"),
        new(Clauses.False, "Is False"),
        new(Clauses.Set, "Is Set"),
        new(Clauses.NotSet, "Is Not Set"),
    ];

    public static (AttributeType Type, ValueTest Test) ReadAnyType(CriterionInput input)
    {
        var type = input.Clause switch
        {
            Clauses.EqualTo or Clauses.NotEqualTo when AsNumber(input.Text("value")!) is not null => AttributeType.Number,
            Clauses.GreaterThan or Clauses.GreaterThanOrEqualTo or Clauses.LessThan or Clauses.LessThanOrEqualTo
                or Clauses.Between => AttributeType.Number,
            "before" or "after" => AttributeType.Date,
            Clauses.True or Clauses.False => AttributeType.Boolean,
            _ => AttributeType.Text,
        };
        var typed = input.Clause is Clauses.EqualTo or Clauses.NotEqualTo ? input.With("value1", input.Text("value")) : input;
        return (type, Read(typed, input.Clause, type));
    }

    /// <summary>A leading zero marks a code, such as a postcode.</summary>
    public static decimal? AsNumber(string text) => text is ['0', not '.', ..] ? null : AttributeValue.Parse(text).Number;

    /// <summary>A clause as a filter. One that denies another is its opposite, so it matches those with no value.</summary>
    public static FilterNode Node(string clause, Func<string, FilterNode> positive) =>
        Clauses.Denied(clause) is { } denied ? new NotNode(positive(denied)) : positive(clause);

    public static ValueTest Read(CriterionInput input, string clause, AttributeType type) => clause switch
    {
        Clauses.Set => new StateTest(State.NotNull),
        Clauses.NotSet => new StateTest(State.Null),
        Clauses.True => new StateTest(State.True),
        Clauses.False => new StateTest(State.False),
        Clauses.In or Clauses.NotIn => List(input, type, clause == Clauses.In),
        _ when type == AttributeType.Number => input.Comparison(clause),
        _ when type != AttributeType.Text => Time(input, clause),
        _ => new TextTest(
            clause switch
            {
                Clauses.NotEqualTo => TextOperator.NotEqualTo,
                Clauses.Contains => TextOperator.Contains,
                Clauses.StartsWith => TextOperator.BeginsWith,
                Clauses.EndsWith => TextOperator.EndsWith,
                _ => TextOperator.EqualTo,
            },
            StoredText.Clean(input.Text("value")!)),
    };

    private static ListTest List(CriterionInput input, AttributeType type, bool isIn)
    {
        var texts = input.Text("values")!.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        List<decimal> numbers = [.. texts.Select(text => AttributeValue.Parse(text).Number).OfType<decimal>()];
        if (texts is [] || (type == AttributeType.Number && numbers.Count < texts.Length))
        {
            input.Reject(
                "values", type == AttributeType.Number ? "Give numbers, with commas between." : "Give at least one value.");
        }

        return type == AttributeType.Number ? NumberListTest.Of(numbers, isIn) : TextListTest.Of(texts, isIn);
    }

    private static TimeTest Time(CriterionInput input, string clause)
    {
        var ago = input.Text("modifier") == "ago";
        return clause switch
        {
            "before" => new(TimeOperator.Before, Day(0)),
            "after" => new(TimeOperator.After, Day(0)),
            Clauses.EqualTo => new(TimeOperator.EqualTo, Day(0)),
            Clauses.LessThanOrEqualTo => new(TimeOperator.Before, Day(1)),
            Clauses.GreaterThanOrEqualTo => new(TimeOperator.After, Day(-1)),
            Clauses.Between => new(TimeOperator.Between, Day(0), input.Date("date2")!.Value),
            "last" => new(TimeOperator.Between, StickleTime.Ago(input.Length("length")), StickleTime.Now),
            "next" => new(TimeOperator.WillOccurBefore, StickleTime.Ago(-input.Length("length"))),
            "future" => new(TimeOperator.WillOccurAfter, StickleTime.Now),
            Clauses.Exactly => new(TimeOperator.EqualTo, Offset()),
            _ => new((clause == Clauses.GreaterThan) == ago ? TimeOperator.Before : TimeOperator.After, Offset()),
        };

        StickleTime Day(int later) => input.Date("date1")!.Value.AddDays(later);

        StickleTime Offset() => StickleTime.Ago(TimeSpan.FromDays(input.Whole("days") * (ago ? 1 : -1)));
    }
}

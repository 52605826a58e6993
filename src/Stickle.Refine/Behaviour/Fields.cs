namespace Stickle.Refine.Behaviour;

/// <summary>The inputs and clauses that behavioural conditions share. <see cref="Answers"/> reads them.</summary>
internal static class Fields
{
    public static InputField[] Window { get; } =
    [
        Choice(
            "window",
            "When",
            ("last", "in the last"),
            ("since", "since the date"),
            ("between", "between the dates"),
            ("ago", "in an earlier period"),
            ("ever", "at any time")),
        Whole("length", "How far back", 30).When("window", "last", "ago"),
        (Whole("until", "Until how long ago", 7) with { Min = 0 }).When("window", "ago"),
        Unit("length").When("window", "last", "ago"),
        Date("date1", "From").When("window", "since", "between"),
        Date("date2", "Until").When("window", "between"),
    ];

    /// <summary>The two windows of a delta, and how large it must be.</summary>
    public static InputField[] Trend { get; } =
    [
        Choice(
            "by",
            "By",
            ("any", "by any amount"),
            (Clauses.GreaterThan, "by more than"),
            (Clauses.GreaterThanOrEqualTo, "by at least"),
            (Clauses.LessThan, "by less than"),
            (Clauses.LessThanOrEqualTo, "by at most"),
            (Clauses.EqualTo, "by exactly"),
            (Clauses.Between, "by between")),
        new InputField("value1", InputKind.Number, "Value") { Min = 0 }.When("by", Sized),
        new InputField("value2", InputKind.Number, "Upper value") { Min = 0 }.When("by", Clauses.Between),
        Choice("by_unit", "Measured", ("percent", "percent"), ("amount", "in number")).When("by", Sized),
        Choice("window", "When", ("last", "against the period before, in the last"), ("between", "from one period to another")),
        .. Length("length", "How far back", 30).Select(part => part.When("window", "last")),
        Date("earlier1", "Earlier period from").When("window", "between"),
        Date("earlier2", "Earlier period until").When("window", "between"),
        Date("date1", "Later period from").When("window", "between"),
        Date("date2", "Later period until").When("window", "between"),
    ];

    public static (string, string) Ago => ("ago", "this long ago");

    public static (string, string) OnDate => ("date", "at the end of the date");

    public static (string, string) Now => ("now", "now");

    private static string[] Sized =>
    [
        Clauses.GreaterThan, Clauses.GreaterThanOrEqualTo, Clauses.LessThan, Clauses.LessThanOrEqualTo, Clauses.EqualTo,
        Clauses.Between,
    ];

    /// <summary>It starts with the first choice.</summary>
    public static InputField Choice(string name, string label, params (string Id, string Display)[] choices) =>
        new(name, InputKind.Choice, label)
        {
            Choices = [.. choices.Select(choice => new Option(choice.Id, choice.Display))],
            Default = choices[0].Id,
        };

    public static InputField Whole(string name, string label, int? start) =>
        new(name, InputKind.WholeNumber, label) { Min = 1, Max = 36_500, Default = start };

    public static InputField Date(string name, string label) => new(name, InputKind.Date, label);

    /// <summary>A number and its unit. With no number to start with, it is optional.</summary>
    public static InputField[] Length(string name, string label, int? days) =>
        [Whole(name, label, days) with { Required = days is not null }, Unit(name)];

    public static InputField[] Moment(params (string, string)[] choices) =>
    [
        Choice("when", "When", choices),
        .. Length("length", "How long", 30).Select(part => part.When("when", "ago", "held")),
        Date("on", "Date").When("when", "date"),
    ];

    public static InputField When(this InputField field, string other, params string[] values) =>
        field with { OnlyWhen = (other, values) };

    public static Clause With(this Clause clause, params IEnumerable<InputField> fields) =>
        fields.Aggregate(clause, (all, field) => all.WithInput(field));

    /// <summary>A clause for each test of a number, whose value comes before these inputs.</summary>
    public static IEnumerable<Clause> Comparisons(params InputField[] after) => new Clause[]
    {
        new(Clauses.GreaterThanOrEqualTo, "At Least"),
        new(Clauses.GreaterThan, "More Than"),
        new(Clauses.LessThanOrEqualTo, "At Most"),
        new(Clauses.LessThan, "Less Than"),
        new(Clauses.EqualTo, "Exactly"),
        new(Clauses.NotEqualTo, "Other Than"),
    }
        .Select(clause => clause.RequiresInputs("value1"))
        .Append(new Clause(Clauses.Between, "Between").RequiresInputs("value1", "value2"))
        .Select(clause => clause.With(after));

    private static InputField Unit(string name) =>
        Choice($"{name}_unit", "Unit", ("days", "days"), ("weeks", "weeks"), ("hours", "hours"), ("minutes", "minutes"));
}

using Stickle.Filters;

namespace Stickle.Refine.Behaviour;

/// <summary>The standard conditions, with their clauses, on an attribute that Stickle holds in place of a column.</summary>
internal static class AttributeConditions
{
    public static RefineCondition For(string id, string name, AttributeType type) => type switch
    {
        AttributeType.Text => new TextAttribute(id, name),
        AttributeType.Number => new NumberAttribute(id, name),
        AttributeType.Boolean => new BooleanAttribute(id, name),
        _ => new DateAttribute(id, name, type),
    };

    public static RefineCondition Choice(string id, string name, IEnumerable<Option> options) =>
        new ChoiceAttribute(id, name).Options(options);

    private static ValueTask<Match> Where(string clause, Func<string, FilterNode> positive) =>
        new(Match.Where(new Filter(ValueTests.Node(clause, positive))));

    private static ValueTask<Match> Passes(CriterionInput input, string name, AttributeType type) =>
        Where(input.Clause, clause => new AttributeNode(name, type, ValueTests.Read(input, clause, type)));

    private sealed class TextAttribute(string id, string name) : TextCondition(id)
    {
        protected override bool UsesAttribute => false;

        protected override IEnumerable<Clause> StandardClauses() => [.. base.StandardClauses(), .. ValueTests.Lists()];

        protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken) =>
            input.Clause is Clauses.Set or Clauses.NotSet
                ? Where(input.Clause, _ => (Filter.Text(name).IsNotNull() & Filter.Text(name).NotEqualTo("")).Node)
                : Passes(input, name, AttributeType.Text);
    }

    private sealed class NumberAttribute(string id, string name) : NumericCondition(id)
    {
        protected override bool UsesAttribute => false;

        protected override IEnumerable<Clause> StandardClauses() => [.. base.StandardClauses(), .. ValueTests.Lists()];

        protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken) =>
            Passes(input, name, AttributeType.Number);
    }

    private sealed class BooleanAttribute(string id, string name) : BooleanCondition(id)
    {
        protected override bool UsesAttribute => false;

        protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken) =>
            Passes(input, name, AttributeType.Boolean);
    }

    private sealed class DateAttribute(string id, string name, AttributeType type) : DateCondition(id)
    {
        protected override bool UsesAttribute => false;

        protected override IEnumerable<Clause> StandardClauses() =>
        [
            .. base.StandardClauses(),
            new Clause("last", "Is In The Last").With(Fields.Length("length", "How long", 30)),
            new Clause("next", "Is In The Next").With(Fields.Length("length", "How long", 30)),
            new("future", "Is In The Future"),
        ];

        protected override CriterionInput ModifyUserInput(CriterionInput input) =>
            input.Has("length_unit") ? input : input.With("length_unit", "days");

        // The standard clauses are about whole days, whether or not the values have a time.
        protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken) =>
            Passes(input, name, input.Clause is "last" or "next" or "future" ? type : AttributeType.Date);
    }

    private sealed class ChoiceAttribute(string id, string name) : OptionCondition(id)
    {
        protected override bool UsesAttribute => false;

        // It is text to Stickle, so a blueprint may well treat it as such.
        protected override CriterionInput ModifyUserInput(CriterionInput input) =>
            !input.Has("selected") && input.Text("value") is { } value ? input.With("selected", new[] { value }) : input;

        protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken) => Where(
            input.Clause,
            clause => new AttributeNode(
                name,
                AttributeType.Text,
                clause == Clauses.Set ? new StateTest(State.NotNull)
                    : input.Chosen is [var only] ? new TextTest(TextOperator.EqualTo, only.Id)
                    : TextListTest.Of(input.Chosen.Select(option => option.Id), isIn: true)));
    }
}

using Stickle.Refine.Inputs;

namespace Stickle.Refine;

public abstract partial class RefineCondition
{
    private List<Clause> _custom = [];
    private List<Clause> _clauses = [];

    /// <summary>
    /// Calls of <c>WithClauses</c> and its like, in order. <c>Others</c> is what one says of those it does not name.
    /// </summary>
    internal List<(string[] Ids, bool Named, bool? Others)> ClauseChoices { get; } = [];

    internal Dictionary<string, string> ClauseDisplays { get; } = [];

    private IEnumerable<Clause> Offered => _clauses.Where(clause => ClauseChoices.Aggregate(
        true,
        (offered, choice) => choice.Ids.Contains(clause.Id) ? choice.Named : choice.Others ?? offered));

    /// <summary>Whether a clause is one of the <see cref="CustomClauses"/>.</summary>
    protected bool IsCustomClause(string clause) => _custom.Exists(custom => custom.Id == clause);

    private protected static IEnumerable<Clause> PresenceClauses() =>
        [new(Clauses.Set, "Is Set"), new(Clauses.NotSet, "Is Not Set")];

    /// <summary>A clause's display for the middle of a sentence. The app's own wording keeps its capitals.</summary>
    private protected string ClauseInWords(string id) =>
        _clauses.Find(clause => clause.Id == id) is not { } found ? ""
        : DisplayOf(found) is var display && display == found.Display ? display.ToLowerInvariant()
        : display;

    private protected bool AsksFor(string name, CriterionInput input) => FieldsOf(input).Any(field => field.Name == name);

    private string DisplayOf(Clause clause) => Context.Localize(
        ClauseDisplays.GetValueOrDefault(clause.Id) ?? Context.Settings.ClauseDisplay(GetType(), clause.Id) ?? clause.Display);

    private IEnumerable<InputField> FieldsOf(Clause clause) =>
        clause.InputNames.Select(name => StandardInput(name)!).Concat(clause.OwnInputs);

    private IEnumerable<InputField> FieldsOf(CriterionInput input) =>
        Inputs.Concat(Offered.Where(clause => clause.Id == input.Clause).SelectMany(FieldsOf))
            .Where(field => field.AppliesTo(input));

    private IEnumerable<Rule> RulesOf(CriterionInput input) =>
        Rules.Concat(Offered.Where(clause => clause.Id == input.Clause).SelectMany(clause => clause.Rules));

    private IEnumerable<string> ClauseFaults()
    {
        var ids = _clauses.Select(clause => clause.Id).ToList();
        return
        [
            .. ids.CountBy(id => id).Where(id => id.Value > 1).Select(id => $"It has the clause '{id.Key}' twice."),
            .. ClauseChoices.SelectMany(choice => choice.Ids).Concat(ClauseDisplays.Keys).Except(ids)
                .Select(id => $"It has no clause '{id}'. Its clauses are: {string.Join(", ", ids)}."),
            .. _clauses.SelectMany(clause => clause.InputNames).Where(name => StandardInput(name) is null)
                .Select(name => $"It has no standard input '{name}'. Describe it with WithInput."),
            .. ids.Count > 0 && !Offered.Any() ? ["All of its clauses are excluded."] : Array.Empty<string>(),
        ];
    }
}

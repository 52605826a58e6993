using System.Globalization;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Refine.Inputs;
using Stickle.Refine.Matching;

namespace Stickle.Refine;

/// <summary>
/// Something that users may filter by. It offers clauses and inputs, checks what they enter, and turns it into a
/// <see cref="Match"/>. A filter makes its conditions anew for each use. <see cref="ConditionExtensions"/> configures one.
/// </summary>
public abstract partial class RefineCondition
{
    private RefineContext? _context;

    /// <summary>Starts a condition whose display is its id in words.</summary>
    /// <param name="id">What blueprints hold. It is unique in a filter, and must never change.</param>
    protected RefineCondition(string id)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(id);
        (Id, Label) = (id, CultureInfo.InvariantCulture.TextInfo.ToTitleCase(id.Replace('_', ' ').Replace('.', ' ')));
    }

    /// <summary>What blueprints hold.</summary>
    public string Id { get; }

    internal string Label { get; set; }

    internal AttributePath? Path { get; set; }

    internal List<InputField> Inputs { get; } = [];

    internal List<Rule> Rules { get; } = [];

    internal List<Action<CriterionInput>> BeforeValidation { get; } = [];

    internal List<(Func<bool> Holds, string Message)> Ensurances { get; } = [];

    internal Dictionary<string, Func<object?>> Meta { get; } = [];

    internal DateCondition? DateRefinement { get; set; }

    internal NumericCondition? CountRefinement { get; set; }

    /// <summary>What turns its match on a member or a group into one on the filter's own rows, from the inside out.</summary>
    internal List<Func<CriterionInput, Match, Match>> Wrappers { get; } = [];

    /// <summary>Whether a criterion is worded as the Stickle filter that it stands for.</summary>
    internal bool SpeaksAsFilter { get; set; }

    /// <summary>The viewer and their services. It is there from when the filter's conditions are all defined.</summary>
    protected RefineContext Context =>
        _context ?? throw new InvalidOperationException($"The condition '{Id}' has no context yet. Read it in a callback.");

    /// <summary>What the configuration calls this kind of condition.</summary>
    protected virtual string TypeName => "custom";

    /// <summary>Whether it needs an attribute. Given none, it takes the property that its id names.</summary>
    protected virtual bool UsesAttribute => false;

    /// <summary>Whether it can work on an attribute of this type, which is never <see cref="Nullable{T}"/>.</summary>
    protected virtual bool Accepts(Type attributeType) => true;

    /// <summary>The clauses that <see cref="ApplyAsync"/> handles.</summary>
    protected virtual IEnumerable<Clause> StandardClauses() => [];

    /// <summary>Clauses added to those of a base class, which <see cref="ApplyCustomClause"/> handles.</summary>
    protected virtual IEnumerable<Clause> CustomClauses() => [];

    /// <summary>Changes the input before it is validated. It may hold anything.</summary>
    protected virtual CriterionInput ModifyUserInput(CriterionInput input) => input;

    /// <summary>
    /// The rows that meet a valid criterion. Under an attribute through a collection, those are the related rows.
    /// </summary>
    protected abstract ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken);

    /// <summary>The rows that meet a valid criterion with one of the <see cref="CustomClauses"/>.</summary>
    protected virtual Match ApplyCustomClause(CriterionInput input) => throw new InvalidOperationException(
        $"{GetType().Name} offers the clause '{input?.Clause}' but does not apply it. Override ApplyCustomClause.");

    /// <summary>A valid criterion in words, without the condition's display.</summary>
    protected virtual string Describe(CriterionInput input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var values = FieldsOf(input).Where(field => input.Has(field.Name)).Select(field => field.Describe(input));
        var between = input.Clause is Clauses.Between or Clauses.NotBetween && Inputs is [];
        return $"{ClauseInWords(input.Clause)} {string.Join(between ? $" {Context.Localize("and")} " : " ", values)}".Trim();
    }

    /// <summary>The rows whose attribute has a value that passes a test.</summary>
    protected Match AttributeMatches<TValue>(Expression<Func<TValue, bool>> test)
    {
        ArgumentNullException.ThrowIfNull(test);
        var path = Path ?? throw new InvalidOperationException($"The condition '{Id}' has no attribute.");
        return path.Passes(ReplacingExpressionVisitor.Replace(test.Parameters[0], path.As(typeof(TValue)), test.Body));
    }

    /// <summary>The standard input of this name, for <see cref="Clause.RequiresInputs"/>.</summary>
    private protected virtual InputField? StandardInput(string name) => name switch
    {
        "value" => new(name, InputKind.Text, "Value"),
        "value1" => new(name, InputKind.Number, "Value"),
        "value2" => new(name, InputKind.Number, "Upper value"),
        "date1" => new(name, InputKind.Date, "Date"),
        "date2" => new(name, InputKind.Date, "End date"),
        "days" => new(name, InputKind.WholeNumber, "Days") { Min = 0, Max = 36_500 },
        "modifier" => new(name, InputKind.Choice, "Direction")
        {
            Choices = [new("ago", "days ago"), new("from_now", "days from now")],
            Default = "ago",
        },
        _ => null,
    };
}

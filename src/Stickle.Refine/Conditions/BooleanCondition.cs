namespace Stickle.Refine;

/// <summary>Filters by true or false.</summary>
/// <param name="id">What blueprints hold.</param>
public class BooleanCondition(string id) : RefineCondition(id)
{
    private bool? _nulls;

    /// <inheritdoc/>
    protected override string TypeName => "boolean";

    /// <inheritdoc/>
    protected override bool UsesAttribute => true;

    /// <summary>Counts rows with no value as true or as false. Otherwise they are neither.</summary>
    public BooleanCondition NullsAre(bool value)
    {
        _nulls = value;
        return this;
    }

    /// <inheritdoc/>
    protected override bool Accepts(Type attributeType) => attributeType == typeof(bool);

    /// <inheritdoc/>
    protected override IEnumerable<Clause> StandardClauses() =>
        [new(Clauses.True, "Is True"), new(Clauses.False, "Is False"), .. PresenceClauses()];

    /// <inheritdoc/>
    protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new(Clauses.Apply(input.Clause, clause => clause == Clauses.Set ? Path!.IsSet : Is(clause == Clauses.True)));
    }

    private Match Is(bool wanted) => _nulls == wanted
        ? Match.Not(Is(!wanted))
        : AttributeMatches<bool>(wanted ? value => value : value => !value);
}

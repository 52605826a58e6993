namespace Stickle.Refine;

/// <summary>Filters by whether there is a related row. Its attribute is a navigation, to one row or to many.</summary>
/// <param name="id">What blueprints hold.</param>
public class RelationshipCondition(string id) : RefineCondition(id)
{
    /// <inheritdoc/>
    protected override string TypeName => "relationship";

    /// <inheritdoc/>
    protected override bool UsesAttribute => true;

    /// <inheritdoc/>
    protected override bool Accepts(Type attributeType) =>
        attributeType is { IsValueType: false } && attributeType != typeof(string);

    /// <inheritdoc/>
    protected override IEnumerable<Clause> StandardClauses() =>
        [new(Clauses.Exists, "Exists"), new(Clauses.DoesNotExist, "Does Not Exist")];

    /// <inheritdoc/>
    protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new(Path!.Rows is null ? Clauses.Apply(input.Clause, _ => Path.IsSet)
            : Path.Value == Path.Row ? Match.All()
            : Path.IsSet);
    }

    private protected override bool DeniesRows(CriterionInput input) => input.Clause == Clauses.DoesNotExist;
}

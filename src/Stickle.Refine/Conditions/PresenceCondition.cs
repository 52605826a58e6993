namespace Stickle.Refine;

/// <summary>Filters by whether an attribute of any type is null.</summary>
/// <param name="id">What blueprints hold.</param>
public class PresenceCondition(string id) : RefineCondition(id)
{
    /// <inheritdoc/>
    protected override string TypeName => "presence";

    /// <inheritdoc/>
    protected override bool UsesAttribute => true;

    /// <inheritdoc/>
    protected override IEnumerable<Clause> StandardClauses() => PresenceClauses();

    /// <inheritdoc/>
    protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new(Clauses.Apply(input.Clause, _ => Path!.IsSet));
    }
}

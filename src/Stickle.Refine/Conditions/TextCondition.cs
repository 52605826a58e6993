using Stickle.Facts;
using Stickle.Refine.Matching;

namespace Stickle.Refine;

/// <summary>Filters by text. Equality is exact, and the other clauses ignore case for all of Unicode.</summary>
/// <param name="id">What blueprints hold.</param>
public class TextCondition(string id) : RefineCondition(id)
{
    /// <inheritdoc/>
    protected override string TypeName => "text";

    /// <inheritdoc/>
    protected override bool UsesAttribute => true;

    /// <inheritdoc/>
    protected override bool Accepts(Type attributeType) => attributeType == typeof(string);

    /// <inheritdoc/>
    protected override IEnumerable<Clause> StandardClauses() =>
    [
        .. new Clause[]
        {
            new(Clauses.EqualTo, "Equals"),
            new(Clauses.NotEqualTo, "Does Not Equal"),
            new(Clauses.StartsWith, "Starts With"),
            new(Clauses.EndsWith, "Ends With"),
            new(Clauses.DoesNotStartWith, "Does Not Start With"),
            new(Clauses.DoesNotEndWith, "Does Not End With"),
            new(Clauses.Contains, "Contains"),
            new(Clauses.DoesNotContain, "Does Not Contain"),
        }.Select(clause => clause.RequiresInputs("value")),
        .. PresenceClauses(),
    ];

    /// <inheritdoc/>
    protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new(Clauses.Apply(input.Clause, clause => ApplyClause(clause, input.Text("value") ?? "")));
    }

    /// <summary>
    /// Applies <c>eq</c>, <c>sw</c>, <c>ew</c>, <c>cont</c> or <c>st</c>. The other clauses are their opposites.
    /// </summary>
    protected virtual Match ApplyClause(string clause, string value)
    {
        if (clause is Clauses.EqualTo or Clauses.Set)
        {
            return AttributeMatches<string>(clause == Clauses.Set ? text => text != "" : text => text == value);
        }

        var part = StoredText.Fold(value);
        var (from, to) = CaseFolding.For(part);
#pragma warning disable CA1310 // EF translates only the overloads that take no comparison.
        return AttributeMatches<string>(clause switch
        {
            Clauses.StartsWith => text => ColumnFunctions.Fold(text, from, to).Replace("ß", "ss").StartsWith(part),
            Clauses.EndsWith => text => ColumnFunctions.Fold(text, from, to).Replace("ß", "ss").EndsWith(part),
            _ => text => ColumnFunctions.Fold(text, from, to).Replace("ß", "ss").Contains(part),
        });
#pragma warning restore CA1310
    }
}

using System.Linq.Expressions;
using Stickle.Filters;
using Stickle.Translation;

namespace Stickle.Querying;

/// <summary>What a query asks of a row: Stickle's conditions and ordinary predicates, combined.</summary>
internal abstract record Condition
{
    public IEnumerable<Behaviour> Leaves() => this switch
    {
        Combined combined => combined.Parts.SelectMany(part => part.Leaves()),
        Negated negated => negated.Part.Leaves(),
        Behaviour leaf => [leaf],
        _ => [],
    };

    public static Condition From(FilterNode node, TranslationContext context) => node switch
    {
        GroupNode group => new Combined(group.Junction, [.. group.Children.Select(child => From(child, context))]),
        NotNode not => new Negated(From(not.Child, context)),
        _ => new Behaviour(node, context),
    };

    public static Condition Combine(Junction junction, params IEnumerable<Condition> conditions) => new Combined(
        junction,
        [.. conditions.SelectMany(part => part is Combined same && same.Junction == junction ? same.Parts : [part])]);

    internal sealed record Combined(Junction Junction, IReadOnlyList<Condition> Parts) : Condition;

    internal sealed record Negated(Condition Part) : Condition;

    internal sealed record Predicate(LambdaExpression Lambda) : Condition;

    /// <summary>A leaf of a filter, with the moment at which that filter was applied.</summary>
    internal sealed record Behaviour(FilterNode Leaf, TranslationContext Context) : Condition;
}

namespace Stickle.Filters;

/// <summary>
/// A filter on the subjects of another model: a group's members, or a member's groups. To its own model it is one leaf.
/// With no <c>Model</c>, it means the only one that fits.
/// </summary>
internal abstract record AccountNode(string? Model, FilterNode Filter) : FilterNode
{
    /// <summary>Each level repeats the SQL of those around it, when it is restricted to a few subjects.</summary>
    public const int MaxLevels = 3;

    public override int Depth { get; } = 1 + Filter.Depth;

    public override int Conditions { get; } = 1 + Filter.Conditions;

    private int Levels { get; } =
        Filter.Leaves().OfType<AccountNode>().Select(inner => inner.Levels).DefaultIfEmpty().Max() is < MaxLevels and var inside
            ? inside + 1
            : throw new StickleInputException($"Members and MemberOf may nest {MaxLevels} levels deep.");
}

/// <summary>How many of a group's members match. <c>AtLeast</c> is set for that quantifier alone.</summary>
internal sealed record MembersNode(string? Model, FilterNode Filter, Quantifier Quantifier, int AtLeast = 0)
    : AccountNode(Model, Filter);

/// <summary>One of a member's groups matches.</summary>
internal sealed record MemberOfNode(string? Model, FilterNode Filter) : AccountNode(Model, Filter);

internal enum Quantifier
{
    Any,
    All,
    None,
    AtLeast,
}

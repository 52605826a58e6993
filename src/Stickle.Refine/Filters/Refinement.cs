namespace Stickle.Refine.Filters;

/// <summary>What came of applying a blueprint: a refusal, or else a match and its query.</summary>
internal sealed record Refinement(RefineContext Context, string FilterName, Blueprint Blueprint)
{
    /// <summary>Null where there is no such filter, or the viewer may not use it.</summary>
    public RefineFilter? Filter { get; init; }

    public RefineException? Refusal { get; init; }

    public Match? Match { get; init; }

    /// <summary>The match and the words of each criterion.</summary>
    public IReadOnlyList<(Match Match, string Text)> Parts { get; init; } = [];

    public IQueryable? Query { get; init; }

    public string Text { get; init; } = "";

    public string? StableId { get; init; }

    public RefinedQuery ToResult() => Filter?.Result(this) ?? new RefinedQuery(this);
}

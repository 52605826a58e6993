namespace Stickle.Refine;

/// <summary>Something wrong with what a user sent.</summary>
public sealed record RefineError
{
    internal RefineError(int? index, string? conditionId, string? field, string message) =>
        (Index, ConditionId, Field, Message) = (index, conditionId, field, message);

    /// <summary>The position in the blueprint, counting conjunctions; null if no one item is at fault.</summary>
    public int? Index { get; }

    /// <summary>The condition of the criterion at that position.</summary>
    public string? ConditionId { get; }

    /// <summary>The input at fault, such as <c>value</c> or <c>date_refinement.days</c>.</summary>
    public string? Field { get; }

    /// <summary>What is wrong, in words for that user.</summary>
    public string Message { get; }
}

namespace Stickle.Refine;

/// <summary>Something wrong with what a user sent.</summary>
/// <param name="Index">The position in the blueprint, counting conjunctions; null if no one item is at fault.</param>
/// <param name="ConditionId">The condition of the criterion at that position.</param>
/// <param name="Field">The input at fault, such as <c>value</c> or <c>date_refinement.days</c>.</param>
/// <param name="Message">What is wrong, in words for that user.</param>
public sealed record RefineError(int? Index, string? ConditionId, string? Field, string Message);

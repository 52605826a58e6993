namespace Stickle.Refine.Inputs;

internal sealed record Rule(string Field, Func<CriterionInput, CancellationToken, Task<bool>> IsValidAsync, string Message);

using Stickle.Querying;

namespace Stickle.Explaining;

/// <summary>What was found for one condition, and the verdict that follows from it.</summary>
internal sealed record Finding(bool Matches, object? Value, string Actual)
{
    public IReadOnlyList<Explanation> Parts { get; init; } = [];

    public Explanation Of(string description, bool isFromRow = false) =>
        new(ExplanationKind.Condition, description, Matches)
        {
            Value =
            Value,
            Actual = Actual,
            Parts = Parts,
            IsFromRow = isFromRow
        };
}

/// <summary>A part of a segment's query that is not one of Stickle's filters, with how to look into it for one subject.</summary>
internal sealed record OrdinaryCondition(string Description, Func<object, CancellationToken, Task<Finding>> FindAsync)
    : Condition;

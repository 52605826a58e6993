using Stickle.Facts;
using Stickle.Operations;

namespace Stickle;

/// <summary>Stickle refused a value, a filter or a file. The message names the cause.</summary>
public sealed class StickleInputException : ArgumentException
{
    internal StickleInputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    internal RejectReason Reason { get; init; }

    /// <summary>Where a batch failed for only some of its facts: the refusal of each of them, and null for the others.</summary>
    internal Func<Fact, StickleInputException?>? RefusalOf { get; private set; }

    /// <summary>
    /// The first refusal among the facts, which knows the others, so that the rest can be written in one more try.
    /// </summary>
    internal static StickleInputException ForSome(IEnumerable<Fact> facts, Func<Fact, StickleInputException?> refusalOf)
    {
        var first = facts.Select(refusalOf).First(refusal => refusal is not null)!;
        first.RefusalOf = refusalOf;
        return first;
    }
}

using Stickle.Hosting;
using Stickle.Operations;
using Stickle.Time;

namespace Stickle.Facts;

/// <summary>The latest time that a fact may have.</summary>
internal readonly record struct FutureLimit(Instant Now, TimeSpan Allowance)
{
    /// <summary>
    /// It counts from the later of two clocks. A test or a command that stops the app's clock in the past still has real facts.
    /// </summary>
    public static FutureLimit Of(StickleRuntime runtime) =>
        new(Instant.Later(runtime.Now, Instant.From(TimeProvider.System.GetUtcNow())), runtime.Options.Limits.FutureTime);

    public Instant Check(Instant at) => RefusalOf(at) is { } refusal ? throw refusal : at;

    public StickleInputException? RefusalOf(Instant at) => at <= Now + Allowance ? null : new(
        $"The time {at} is too far in the future: the latest allowed is {Now + Allowance}. " +
        "Check the sender's clock, or raise Stickle:Limits:FutureTime.")
    {
        Reason = RejectReason.FutureTime,
    };
}

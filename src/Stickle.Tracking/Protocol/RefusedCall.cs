using Microsoft.AspNetCore.Http;
using Stickle.Operations;

namespace Stickle.Protocol;

/// <summary>A call that is refused as a whole, and the status to answer it with.</summary>
internal sealed class RefusedCall(int status, string message, int? retryAfterSeconds = null, Exception? cause = null)
    : Exception(message, cause)
{
    public int Status => status;

    public int? RetryAfterSeconds => retryAfterSeconds;

    /// <summary>How many facts were turned away. A call that is refused unread counts as one.</summary>
    public int Facts { get; init; } = 1;

    public RejectReason Reason => status switch
    {
        StatusCodes.Status401Unauthorized or StatusCodes.Status403Forbidden => RejectReason.Unauthorized,
        StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable => RejectReason.Overloaded,
        StatusCodes.Status413PayloadTooLarge => RejectReason.TooLarge,
        _ => RejectReason.Invalid,
    };

    public static RefusedCall QueueFull(int facts) =>
        new(StatusCodes.Status429TooManyRequests, "The queue has no room for this batch. Send it again.", retryAfterSeconds: 1)
        {
            Facts = facts,
        };

    public static RefusedCall TooLarge(FormattableString limit) =>
        new(StatusCodes.Status413PayloadTooLarge, $"{FormattableString.Invariant(limit)} Send smaller batches.");

    public static RefusedCall Malformed(string reason) => new(StatusCodes.Status400BadRequest, reason);
}

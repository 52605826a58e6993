using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Stickle.Operations;
using Stickle.Protocol;

namespace Stickle.Requests;

/// <summary>Counts and logs what arrives over HTTP and cannot be recorded, where there is no caller to throw to.</summary>
internal sealed partial class Refusals(StickleTelemetry telemetry, ILogger<Refusals> logger)
{
    private readonly ConcurrentDictionary<string, long> _totals = new();

    /// <param name="what">One of a few fixed phrases. Each has its own count, so a flood of one does not hide another.</param>
    /// <param name="error">The cause.</param>
    public void Add(string what, Exception error)
    {
        telemetry.Rejected(error);
        Log(what, error);
    }

    public void Add(RefusedCall call)
    {
        telemetry.Rejected(call.Reason, call.Facts, call.Message);
        Log($"a call that it answered with {call.Status}", call);
    }

    /// <summary>As <see cref="Add(string, Exception)"/>, for a failure that loses no fact.</summary>
    public void Log(string what, Exception error)
    {
        // At powers of two, so that a fault on every request does not flood the log.
        if (_totals.AddOrUpdate(what, 1, (_, total) => total + 1) is var total && long.IsPow2(total))
        {
            var fault = error switch { StickleInputException => null, RefusedCall => error.InnerException, _ => error };
            LogRefused(fault, what, total, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Stickle could not record {What} ({Total} in all). {Reason}")]
    private partial void LogRefused(Exception? error, string what, long total, string reason);
}

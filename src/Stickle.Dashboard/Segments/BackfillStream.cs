using System.Text.Json;
using Microsoft.Extensions.Logging;
using Stickle.Dashboard.Api;
using Stickle.Dashboard.Pages;
using Stickle.Segments.Backfill;
using Stickle.Segments.Definitions;

namespace Stickle.Dashboard.Segments;

/// <summary>
/// Backfills a segment for as long as the caller stays, which can be minutes. The answer is a line of JSON each half second, so
/// that no proxy gives up on it, and its last line has a <c>result</c> or an <c>error</c>.
/// </summary>
internal static partial class BackfillStream
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);

    public static async Task RunAsync(HttpContext http)
    {
        var progress = new Line();
        http.StartStream("application/x-ndjson");
        var work = BackfillAsync(http, (_, done) => Volatile.Write(ref progress, new(done)));
        try
        {
            while (await Task.WhenAny(work, Task.Delay(Beat)) != work)
            {
                await WriteAsync(http, Volatile.Read(ref progress));
            }
        }
        finally
        {
            // It uses the request's services.
            await work;
        }

        await WriteAsync(http, await work);
    }

    private static async Task<Line> BackfillAsync(HttpContext http, Action<string, double?> report)
    {
        try
        {
            var first = http.Day("from") ?? throw new StickleInputException("Choose the first day.");
            var name = (await http.SegmentAsync()).Name;
            var segment = await http.Get<SegmentCatalog>().FindAsync(http.Model(), name, http.RequestAborted);

            // SQLite's calls do not yield, and the beat must go on.
            var (backfiller, aborted) = (http.Get<SegmentBackfiller>(), http.RequestAborted);
            var done = (await Task.Run(() => backfiller.RunAsync(segment, first, report, aborted), aborted))[^1];
            return new(Result: FormattableString.Invariant($"Backfilled: {done.Entries:N0} entered and {done.Exits:N0} left."));
        }
        catch (Exception error)
        {
            if (error is not (StickleInputException or BadHttpRequestException) && !http.RequestAborted.IsCancellationRequested)
            {
                LogFailed(http.Get<ILoggerFactory>().CreateLogger(typeof(BackfillStream)), error);
                return new(Error: "The backfill failed. The server's log has the cause.");
            }

            return new(Error: error.Message);
        }
    }

    // Writing to a caller who has gone does nothing.
    private static async Task WriteAsync(HttpContext http, Line line)
    {
        await http.Response.WriteAsync($"{JsonSerializer.Serialize(line, ApiRequest.Json)}\n");
        await http.Response.Body.FlushAsync();
    }

    [LoggerMessage(LogLevel.Error, "A backfill from Stickle's dashboard failed.")]
    private static partial void LogFailed(ILogger logger, Exception error);

    /// <summary><c>Done</c> is the share of the days that have been evaluated.</summary>
    private sealed record Line(double? Done = null, string? Result = null, string? Error = null);
}

using Microsoft.Extensions.Logging;
using Stickle.Hosting;
using Stickle.Schema;
using Stickle.Segments.Definitions;
using Stickle.Segments.Export;

namespace Stickle.Segments.Scheduling;

/// <summary>
/// Exports the segments whose interval has passed. The time of each last export is in the database, so a restart
/// does not reset the clock, and instances need no other coordination.
/// </summary>
internal sealed partial class DueExports(StickleRuntime runtime, SegmentExporter exporter, ILogger<DueExports> logger)
    : IRecurringJob
{
    public string Name => "export-segments";

    public TimeSpan Interval => TimeSpan.FromSeconds(5);

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        await using (var session = await runtime.OpenAsync(cancellationToken))
        {
            runtime.Schema.Observe((await DatabaseSettings.LoadAsync(session, cancellationToken))!);
        }

        var run = await exporter.RunAsync(IsDue, cancellationToken);
        run.Exports.ForEach(export => LogExported(export.Name, export.Members, export.Entered, export.Exited));
        run.Failures.ForEach(failure => LogFailed(failure.Error, failure.Segment.Name));
    }

    private bool IsDue(StoredSegment segment)
    {
        var (now, interval) = (
            runtime.Now,
            TimeSpan.FromMinutes(segment.Definition.ExportInterval ?? runtime.Options.Segments.ExportInterval));
        if (segment is { Failures: > 0, FailedAt: { } failedAt })
        {
            return now >= failedAt + TimeSpan.FromSeconds(Math.Min(interval.TotalSeconds, 5 * Math.Pow(2, segment.Failures)));
        }

        // An export dated far ahead came from a clock that was wrong, or set by hand, and must not hold up the real ones.
        return segment.Redefined
            || segment.ExportedAt is not { } exportedAt
            || now >= exportedAt + interval
            || now < exportedAt - interval;
    }

    [LoggerMessage(LogLevel.Debug, "Exported the segment {Segment}: {Members} members, {Entered} entered, {Exited} exited.")]
    private partial void LogExported(string segment, long members, long entered, long exited);

    [LoggerMessage(
        LogLevel.Error,
        "The segment {Segment} could not be exported. Its members are unchanged, and it will be tried again.")]
    private partial void LogFailed(Exception error, string segment);
}

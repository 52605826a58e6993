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
internal sealed partial class DueExports(
    StickleRuntime runtime, SegmentExporter exporter, ClassRevisions revisions, ILogger<DueExports> logger) : IRecurringJob
{
    // How long past its time an export is left to the process that brought a newer definition, in case that has gone.
    private static readonly TimeSpan Deference = TimeSpan.FromMinutes(5);

    public string Name => "export-segments";

    public TimeSpan Interval => TimeSpan.FromSeconds(5);

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        await using (var session = await runtime.OpenAsync(cancellationToken))
        {
            runtime.Schema.Observe((await DatabaseSettings.LoadAsync(session, cancellationToken))!);
        }

        await runtime.SegmentNames.RefreshAsync(cancellationToken);
        var run = await exporter.RunAsync(new(IsDue) { IsScheduled = true }, cancellationToken);
        run.Exports.ForEach(export => LogExported(export.Name, export.Members, export.Entered, export.Exited));
        run.Failures.ForEach(failure => LogFailed(failure.Error, failure.Segment.Name));
    }

    // A class whose standing is not known yet counts as due. The question is asked again once it is.
    private bool IsDue(StoredSegment segment)
    {
        var (row, now, standing) = (segment.Row, runtime.Now, revisions.Known(segment));
        var interval = TimeSpan.FromMinutes(
            segment.Definition.Info.Options.ExportInterval ?? runtime.Options.Segments.ExportInterval);
        if (row is { Failures: > 0, FailedAt: { } failedAt } && standing != Standing.Superseded)
        {
            return now >= failedAt + TimeSpan.FromSeconds(Math.Min(interval.TotalSeconds, 5 * Math.Pow(2, row.Failures)));
        }

        // An export dated far ahead came from a clock that was wrong, or set by hand, and must not hold up the real ones.
        return row is not { AwaitsExport: false, ExportedAt: { } exportedAt } || standing switch
        {
            Standing.Same => row.Stale || now >= exportedAt + interval || now < exportedAt - interval,
            Standing.Superseded => now >= exportedAt + interval + Deference,
            _ => true,
        };
    }

    [LoggerMessage(LogLevel.Debug, "Exported the segment {Segment}: {Members} members, {Entered} entered, {Exited} exited.")]
    private partial void LogExported(string segment, long members, long entered, long exited);

    [LoggerMessage(
        LogLevel.Error,
        "The segment {Segment} could not be exported. Its members are unchanged, and it will be tried again.")]
    private partial void LogFailed(Exception error, string segment);
}

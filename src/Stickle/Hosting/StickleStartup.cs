using Stickle.Segments;
using Stickle.Segments.Definitions;

namespace Stickle.Hosting;

/// <summary>Gets the database ready and checks the set-up, before any hosted service or request can need them.</summary>
internal sealed class StickleStartup(StickleRuntime runtime, SegmentCatalog segments, SegmentInput input) : LifecycleService
{
    public override async Task StartingAsync(CancellationToken cancellationToken)
    {
        await runtime.Schema.ReadyAsync(caller: null, cancellationToken);
        if (await segments.ListAsync(cancellationToken) is [_, ..])
        {
            input.ThrowIfFiltersUndecided();
        }

        // A process without workers may be one that is built without the segment classes.
        if (runtime.Options.RunWorkers)
        {
            await segments.ArchiveRemovedAsync(cancellationToken);
        }
    }
}

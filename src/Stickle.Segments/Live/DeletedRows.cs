using Microsoft.EntityFrameworkCore;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Segments.Membership;
using Stickle.Storage;

namespace Stickle.Segments.Live;

/// <summary>Takes subjects whose rows are gone out of segments that are not live, without running their queries.</summary>
internal sealed class DeletedRows(StickleRuntime runtime, StorageSession session, SegmentQuery query)
{
    /// <summary>Returns how many of these members had no row.</summary>
    public async Task<int> RemoveAsync(StoredSegment stored, List<object> members, CancellationToken cancellationToken)
    {
        // A class may look past the global query filters. Its next export would bring back a row that they only hide.
        var model = stored.Definition.Model;
        SegmentDefinition rows = stored.Definition is ClassSegment ? new EveryRow(model, runtime) : new Everyone(model);
        var diff = new MembershipDiff(runtime, session, stored, runtime.Now) { Subjects = members };
        var (_, exited) = await diff.ApplyAsync(await query.KeysAsync(rows, members, cancellationToken), cancellationToken);
        return exited;
    }

    private sealed record EveryRow(StickleModel Model, StickleRuntime Runtime)
        : SegmentDefinition(Model, new Everyone(Model).Info)
    {
        public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope) =>
            Runtime.ContextOf(scope).Set<TEntity>().IgnoreQueryFilters();
    }
}

using Stickle.Models;

namespace Stickle.Segments.Definitions;

/// <summary>A list. Its query is its own members, so an export removes only those whose rows have gone.</summary>
internal sealed record StaticSegment(StickleModel Model, SegmentInfo Info) : SegmentDefinition(Model, Info)
{
    public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope)
    {
        // Recorded apart, so that it does not count as depending on itself.
        using var apart = SegmentNames.Record();
        return entities.StickleWhere(Filter.Segment(Name).IsInSegment());
    }
}

using Stickle.Models;

namespace Stickle.Segments.Definitions;

/// <summary>Every row that a segment can see. It is never stored as a definition.</summary>
internal sealed record Everyone(StickleModel Model)
    : SegmentDefinition(Model, new(SegmentKind.Static, Model.Name, Model.Name, Model.Name, Json: null, new()))
{
    public override IQueryable<TEntity> Build<TEntity>(IQueryable<TEntity> entities, IServiceProvider scope) => entities;
}

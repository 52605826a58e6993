namespace Stickle.Refine.Filters;

/// <summary>A filter with no class of its own.</summary>
internal sealed class InlineFilter<TEntity>(Func<RefineContext, IQueryable<TEntity>> query, Action<ConditionSet<TEntity>> define)
    : RefineFilter<TEntity>
    where TEntity : class
{
    protected override IQueryable<TEntity> InitialQuery() => query(Context);

    protected override void Define(ConditionSet<TEntity> conditions) => define(conditions);
}

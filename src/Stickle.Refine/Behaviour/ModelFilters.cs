using Stickle.Hosting;
using Stickle.Refine.Filters;

namespace Stickle.Refine.Behaviour;

/// <summary>Gives each model a ready-made filter of its name.</summary>
internal sealed class ModelFilters(StickleRuntime runtime) : IFilterSource
{
    public static bool IsReadyMade(RefineFilter filter) =>
        filter.GetType() is { IsGenericType: true } type && type.GetGenericTypeDefinition() == typeof(ModelFilter<>);

    public RefineFilter? Create(string name, IServiceProvider scope) =>
        runtime.Models.All.FirstOrDefault(known => known.Name == name) is { } model
            ? (RefineFilter)Activator.CreateInstance(typeof(ModelFilter<>).MakeGenericType(model.EntityType.ClrType))!
            : null;

    private sealed class ModelFilter<TEntity> : RefineFilter<TEntity>
        where TEntity : class, IStickleEntity
    {
        protected override IQueryable<TEntity> InitialQuery() => Context.Runtime.ContextOf(Context.Services).Set<TEntity>();

        protected override Task DefineAsync(ConditionSet<TEntity> conditions, CancellationToken cancellationToken) =>
            conditions.Behaviour().AddAllAsync(cancellationToken);
    }
}

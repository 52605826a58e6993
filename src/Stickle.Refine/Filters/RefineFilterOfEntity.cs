using Microsoft.EntityFrameworkCore;
using Stickle.Refine.Filters;

namespace Stickle.Refine;

/// <summary>
/// A query and the conditions that users may put on it. Register it with <see cref="RefineBuilder"/>. It is made through
/// dependency injection for each use, and once at start-up, where there is no request, to check it.
/// </summary>
/// <typeparam name="TEntity">An entity of the context that Stickle is added to, tracked or not.</typeparam>
public abstract class RefineFilter<TEntity> : RefineFilter
    where TEntity : class
{
    /// <summary>The rows that this viewer may see. No blueprint widens it.</summary>
    protected abstract IQueryable<TEntity> InitialQuery();

    /// <summary>Adds the conditions. This also runs at start-up, so read the viewer in callbacks.</summary>
    protected virtual void Define(ConditionSet<TEntity> conditions)
    {
    }

    /// <summary>
    /// Adds the conditions that depend on data or on the viewer. This runs after <see cref="Define"/>, at each use.
    /// </summary>
    protected virtual Task DefineAsync(ConditionSet<TEntity> conditions, CancellationToken cancellationToken) =>
        Task.CompletedTask;

    internal override async Task<FilterDefinition> BuildAsync(string name, bool atStartup, CancellationToken cancellationToken)
    {
        var conditions = new ConditionSet<TEntity>(Context);
        Define(conditions);
        if (!atStartup)
        {
            await DefineAsync(conditions, cancellationToken);
        }

        var definition = new FilterDefinition(name, this, Context, conditions.All, conditions.DefaultConditionId);
        definition.Bind(typeof(TEntity), isWhole: !atStartup || !DefinesMore());
        return definition;
    }

    internal override IQueryable Narrow(Match match, string[]? ignoredFilters = null) =>
        match.ApplyTo(ignoredFilters is [_, ..] ? InitialQuery().IgnoreQueryFilters(ignoredFilters) : InitialQuery());

    internal override RefinedQuery Result(Refinement refinement) => new RefinedQuery<TEntity>(refinement);

    private bool DefinesMore() =>
        ((Func<ConditionSet<TEntity>, CancellationToken, Task>)DefineAsync).Method.DeclaringType != typeof(RefineFilter<TEntity>);
}

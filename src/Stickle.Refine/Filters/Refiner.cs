using System.Text;
using Microsoft.AspNetCore.Http;
using Stickle.Facts;
using Stickle.Refine.Stabilizing;

namespace Stickle.Refine.Filters;

internal sealed class Refiner(RefineContext context, StableIds ids, IEnumerable<IFilterSource> sources) : IRefiner
{
    public async Task<RefinedQuery<TEntity>> ApplyAsync<TEntity>(
        string filter, Blueprint blueprint, CancellationToken cancellationToken)
        where TEntity : class
    {
        ArgumentNullException.ThrowIfNull(blueprint);
        var made = Required<TEntity>(filter);
        var refinement = await ApplyAsync(filter, made, blueprint, cancellationToken);
        return new(refinement.Refusal is null && made.Stabilization() is (var stabilizer, true)
            ? refinement with { StableId = await ids.WriteAsync(stabilizer, filter, blueprint, cancellationToken) }
            : refinement);
    }

    public async Task<RefinedQuery<TEntity>> FromStableIdAsync<TEntity>(
        string filter, string? stableId, CancellationToken cancellationToken)
        where TEntity : class
    {
        var made = Required<TEntity>(filter);
        return new(await OpenAsync(filter, stableId, _ => made, cancellationToken));
    }

    public async Task<RefinedQuery> OpenAsync(string stableId, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(stableId);
        return (await OpenAsync(null, stableId, name => Create(name, withSources: false), cancellationToken)).ToResult();
    }

    /// <summary>Opens an id, which must be of the expected filter if there is one. No id is that filter's blank state.</summary>
    public async Task<Refinement> OpenAsync(
        string? expected, string? id, Func<string, RefineFilter?> create, CancellationToken cancellationToken)
    {
        if (string.IsNullOrEmpty(id) && expected is not null)
        {
            return await ApplyAsync(expected, create(expected), Blueprint.Empty, cancellationToken);
        }

        try
        {
            var (name, blueprint) = await ids.ReadAsync(id ?? "", cancellationToken);
            return expected is not null && name != expected
                ? throw new RefineException("stable_id", context.Localize("This link is for another filter."))
                : await ApplyAsync(name, create(name), blueprint, cancellationToken) with { StableId = id };
        }
        catch (RefineException refusal)
        {
            return new(context, expected ?? "", Blueprint.Empty) { Refusal = refusal };
        }
    }

    public async Task<Refinement> ApplyAsync(
        string name, RefineFilter? filter, Blueprint blueprint, CancellationToken cancellationToken)
    {
        try
        {
            ThrowIfPastLimits(name, blueprint);
            var known = filter ?? throw Unknown(name, StatusCodes.Status422UnprocessableEntity);
            return await (await DefineAsync(name, known, cancellationToken)).ApplyAsync(blueprint, cancellationToken);
        }
        catch (RefineException refusal)
        {
            return new(context, name, blueprint) { Refusal = refusal };
        }
    }

    /// <summary>A new filter of this name. See <see cref="IFilterSource"/> for when its sources may be asked.</summary>
    public RefineFilter? Create(string name, bool withSources)
    {
        var filter = context.Settings.Filters.GetValueOrDefault(name)?.Invoke(context.Services)
            ?? (withSources ? sources : []).Select(source => source.Create(name, context.Services))
                .FirstOrDefault(made => made is not null);
        filter?.Attach(context);
        return filter;
    }

    /// <exception cref="RefineException">The viewer may not use the filter.</exception>
    public async Task<FilterDefinition> DefineAsync(string name, RefineFilter filter, CancellationToken cancellationToken) =>
        await (await AuthorizedAsync(filter, cancellationToken)).BuildAsync(name, atStartup: false, cancellationToken);

    /// <exception cref="RefineException">The viewer may not use the filter.</exception>
    public async Task<RefineFilter> AuthorizedAsync(RefineFilter filter, CancellationToken cancellationToken) =>
        await filter.AllowsAsync(cancellationToken)
            ? filter
            : throw new RefineException(
                "filter", context.Localize("You may not use this filter."), StatusCodes.Status403Forbidden);

    public RefineException Unknown(string name, int status) =>
        new("filter", context.Localize("There is no filter {0}.", StoredText.Quote(name)), status);

    /// <summary>The filter that the app's own code names.</summary>
    public RefineFilter Required(string name) => Create(name, withSources: true) ?? throw new InvalidOperationException(
        $"There is no filter '{name}'. "
            + $"Register it with AddStickle(…).Refine(refine => refine.AddFilter<YourFilter>(\"{name}\")).");

    private RefineFilter<TEntity> Required<TEntity>(string name)
        where TEntity : class => Required(name) as RefineFilter<TEntity>
        ?? throw new InvalidOperationException($"The filter '{name}' does not filter {typeof(TEntity).Name}.");

    private void ThrowIfPastLimits(string name, Blueprint blueprint)
    {
        var options = context.Options;
        if (blueprint.Criteria.Count > options.MaxCriteria)
        {
            throw new RefineException("blueprint", context.Localize("A filter may have {0} criteria.", options.MaxCriteria));
        }

        var depths = blueprint.Criteria.Select(criterion => (criterion.Index, criterion.Depth))
            .Concat(blueprint.Conjunctions.Select((word, position) => (Index: (2 * position) + 1, word.Depth)));
        if (depths.Where(item => item.Depth > options.MaxDepth).Min(item => (int?)item.Index) is { } index)
        {
            throw new RefineException(
                [new(index, null, "depth", context.Localize("The greatest depth is {0}.", options.MaxDepth))]);
        }

        // Measured as it is stored, so that no id is given out that would be refused when it is opened.
        if (Encoding.UTF8.GetByteCount(StableIds.StateOf(name, blueprint)) > options.MaxBytes)
        {
            throw new RefineException("blueprint", context.Localize("A filter may take {0} bytes.", options.MaxBytes));
        }
    }
}

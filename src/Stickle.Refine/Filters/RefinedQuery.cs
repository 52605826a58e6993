using Microsoft.Extensions.DependencyInjection;
using Stickle.Refine.Filters;
using Stickle.Refine.Stabilizing;

namespace Stickle.Refine;

/// <summary>A filter with a user's blueprint: either its query, or the errors that keep it from having one.</summary>
public class RefinedQuery
{
    internal RefinedQuery(Refinement refinement) => Refinement = refinement;

    /// <summary>The filter's name; empty if it was to come from an id that could not be read.</summary>
    public string FilterName => Refinement.FilterName;

    /// <summary>The blueprint, valid or not; empty if it could not be read.</summary>
    public Blueprint Blueprint => Refinement.Blueprint;

    /// <summary>What is wrong with the blueprint or the id.</summary>
    public IReadOnlyList<RefineError> Errors => Refinement.Refusal?.Errors ?? [];

    /// <summary>Whether there are no errors.</summary>
    public bool IsValid => Refinement.Refusal is null;

    /// <summary>The initial query, narrowed by the blueprint.</summary>
    /// <exception cref="RefineException">It is not valid.</exception>
    public IQueryable Query => Valid.Query!;

    /// <summary>The blueprint in words; empty if it is empty or not valid.</summary>
    public string Text => Refinement.Text;

    /// <summary>Whether the blueprint may mean something else to another viewer, quite apart from the initial query.</summary>
    public bool DependsOnViewer => Refinement.Match?.DependsOnViewer ?? false;

    /// <summary>The id that it was opened from, or else the one that it got if its filter stabilizes automatically.</summary>
    public string? StableId => Refinement.StableId;

    internal Refinement Refinement { get; }

    internal Refinement Valid => Refinement.Refusal is { } refusal ? throw refusal : Refinement;

    /// <summary>
    /// Gives an id that names this filter with this blueprint. Opening one id and asking for another converts it.
    /// </summary>
    /// <param name="stabilizer">One of <see cref="Stabilizers"/> or the app's own; null for the filter's.</param>
    /// <param name="cancellationToken">Stops storing it.</param>
    /// <exception cref="RefineException">It is not valid.</exception>
    public Task<string> ToStableIdAsync(string? stabilizer = null, CancellationToken cancellationToken = default) =>
        Valid.Context.Services.GetRequiredService<StableIds>()
            .WriteAsync(stabilizer ?? Valid.Filter!.Stabilization().Name, FilterName, Blueprint, cancellationToken);

    internal virtual Task<long> CountAsync(CancellationToken cancellationToken) => throw Refinement.Refusal!;
}

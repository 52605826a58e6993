using Stickle.Refine.Filters;

namespace Stickle.Refine;

/// <summary>What every filter has, whatever its entity. Derive from <see cref="RefineFilter{TEntity}"/>.</summary>
public abstract class RefineFilter
{
    private RefineContext? _context;

    /// <summary>The viewer and their services. The constructor is too early for it.</summary>
    protected RefineContext Context =>
        _context ?? throw new InvalidOperationException("A filter has no context until its constructor has run.");

    /// <summary>The name of the stabilizer that makes its ids, in place of <c>Stickle:Refine:Stabilizer</c>.</summary>
    protected virtual string? Stabilizer => null;

    /// <summary>
    /// Whether each valid blueprint gets an id from the stabilizer. If not, nothing is stored until the app asks, and the
    /// endpoints give URL-encoded ids.
    /// </summary>
    protected virtual bool AutomaticallyStabilize => true;

    /// <summary>
    /// Who shares stored filters, such as the id of a workspace. By default, what the app has set for all filters.
    /// </summary>
    protected virtual string StoredFilterScope => Context.Settings.StoredFilterScope(Context);

    internal string Scope => StoredFilterScope;

    /// <summary>Whether the viewer may use this filter at all: see its conditions, search its options, or run it.</summary>
    protected virtual Task<bool> AuthorizeAsync(CancellationToken cancellationToken) => Task.FromResult(true);

    internal void Attach(RefineContext context) => _context = context;

    internal Task<bool> AllowsAsync(CancellationToken cancellationToken) => AuthorizeAsync(cancellationToken);

    internal (string Name, bool Automatic) Stabilization() => (Stabilizer ?? Context.Options.Stabilizer, AutomaticallyStabilize);

    /// <summary>Makes the conditions and checks them. At start-up that is only those which need not be waited for.</summary>
    internal abstract Task<FilterDefinition> BuildAsync(string name, bool atStartup, CancellationToken cancellationToken);

    /// <summary>Applies a match to the initial query, less any global query filters that are named.</summary>
    internal abstract IQueryable Narrow(Match match, string[]? ignoredFilters = null);

    internal abstract RefinedQuery Result(Refinement refinement);
}

namespace Stickle.Refine.Filters;

/// <summary>
/// Supplies filters that the app did not register. They know nothing of its tenants, so a client can name them only under
/// <c>MapStickle</c>, and never through the routes of <c>MapRefine</c> or in an id alone.
/// </summary>
internal interface IFilterSource
{
    /// <summary>A new filter of this name, or null if it has none.</summary>
    RefineFilter? Create(string name, IServiceProvider scope);
}

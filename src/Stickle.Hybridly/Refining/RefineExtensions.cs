namespace Stickle.Hybridly;

/// <summary>Filters and sorts a query by a request's <c>?filters[name]=</c> and <c>?sort=</c>.</summary>
public static class RefineExtensions
{
    /// <summary>Applies the refiners that are declared, and no others.</summary>
    /// <param name="query">The records that the user may see: an EF Core query, or any other.</param>
    /// <param name="request">The request.</param>
    /// <param name="declare">Declares the filters and sorts.</param>
    /// <param name="scope">Sets this query's parameters apart from another's, as in <c>?users-sort=</c>.</param>
    public static Refined<T> Refine<T>(
        this IQueryable<T> query, HttpRequest request, Action<Refiners<T>>? declare = null, string? scope = null)
    {
        var refiners = new Refiners<T>();
        declare?.Invoke(refiners);
        return new(query, refiners, request, request.Query, new(scope));
    }
}

/// <summary>Changes a query by the request in any way that filters and sorts cannot.</summary>
public interface IRefiner<T>
{
    /// <summary>Returns the changed query.</summary>
    /// <param name="query">The query so far.</param>
    /// <param name="parameters">The page's query string, also when a table's action is running.</param>
    IQueryable<T> Refine(IQueryable<T> query, IQueryCollection parameters);
}

/// <summary>The names of one query's parameters.</summary>
internal sealed record ParameterNames(string? Scope)
{
    public string Filters => Of("filters");

    public string Sort => Of("sort");

    public string Page => Of("page");

    public string Cursor => Of("cursor");

    private string Of(string name) => string.IsNullOrEmpty(Scope) ? name : $"{Scope}-{name}";
}

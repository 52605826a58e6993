using System.Linq.Expressions;
using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>A query with a request's filters and sort applied.</summary>
public sealed class Refined<T>
{
    private readonly HttpRequest _request;
    private readonly ParameterNames _names;

    internal Refined(
        IQueryable<T> query, Refiners<T> refiners, HttpRequest request, IQueryCollection parameters, ParameterNames names)
    {
        (_request, _names) = (request, names);
        FilterRefiner<T>.CheckNames(refiners.Filters, "filter");
        SortRefiner<T>.CheckNames(refiners.Sorts, "sort");
        var json =
            request.HttpContext.GetEndpoint()?.Metadata.GetMetadata<HybridlyOptions>()?.Json ?? HybridlyOptions.DefaultJson;

        var filters = new JsonArray([.. refiners.Filters.Select(filter => filter.Apply(ref query, parameters, names, json))]);
        Filtered = refiners.Custom.Aggregate(query, (soFar, refiner) => refiner.Refine(soFar, parameters));

        var asked = parameters[names.Sort].LastOrDefault();
        var active = refiners.Sorts.Find(sort => sort.DirectionIn(asked) is not null)
            ?? refiners.Sorts.Find(sort => sort.DefaultDirection is not null);
        var direction = active?.DirectionIn(asked) ?? active?.DefaultDirection;
        Sorted = active?.Apply(Filtered, direction!.Value) ?? Filtered;

        Refinements = new(new()
        {
            ["filters"] = filters,
            ["sorts"] = new JsonArray([.. refiners.Sorts.Select(sort => sort.Describe(sort == active ? direction : null, json))]),
            ["scope"] = names.Scope,
            ["keys"] = new JsonObject { ["sorts"] = names.Sort, ["filters"] = names.Filters },
        });
    }

    /// <summary>The query, to run or to build on.</summary>
    public IQueryable<T> Query => new Ordering<T>(Sorted, key: null).Apply();

    /// <summary>The property that <c>useRefinements</c> takes.</summary>
    public Refinements Refinements { get; }

    internal IQueryable<T> Filtered { get; }

    private IQueryable<T> Sorted { get; }

    /// <summary>Reads the page that <c>?page=</c> names, or the last, and counts all records.</summary>
    /// <param name="key">What is unique to a record. It orders records that the sort leaves tied.</param>
    /// <param name="perPage">The size of a page.</param>
    public Task<Paginator<T>> PaginateAsync<TKey>(Expression<Func<T, TKey>> key, int perPage = Pages.DefaultSize) =>
        Pages.NumberedAsync(new Ordering<T>(Sorted, key), _request, _names, perPage);

    /// <summary>Reads the page that <c>?page=</c> names, without a count.</summary>
    /// <inheritdoc cref="PaginateAsync" path="/param"/>
    public Task<SimplePaginator<T>> SimplePaginateAsync<TKey>(Expression<Func<T, TKey>> key, int perPage = Pages.DefaultSize) =>
        Pages.SimpleAsync(new Ordering<T>(Sorted, key), _request, _names, perPage);

    /// <summary>Reads the page that <c>?cursor=</c> points at, by its sort values instead of an offset.</summary>
    /// <inheritdoc cref="PaginateAsync" path="/param"/>
    public Task<CursorPaginator<T>> CursorPaginateAsync<TKey>(Expression<Func<T, TKey>> key, int perPage = Pages.DefaultSize) =>
        new CursorPages<T>(new(Sorted, key), _request, _names, Refinements).ReadAsync(perPage);
}

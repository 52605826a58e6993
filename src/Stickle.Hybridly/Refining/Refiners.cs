using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;

namespace Stickle.Hybridly;

/// <summary>Declares the filters and sorts of a query. One on a property is named after it, in camel case.</summary>
public sealed class Refiners<T>
{
    internal Refiners()
    {
    }

    internal List<FilterRefiner<T>> Filters { get; } = [];

    internal List<SortRefiner<T>> Sorts { get; } = [];

    internal List<IRefiner<T>> Custom { get; } = [];

    /// <summary>Keeps the records whose property has the value, or any of the values in <c>?filters[name][]=</c>.</summary>
    public FilterRefiner<T> Exact<TValue>(Expression<Func<T, TValue>> property) => Add(
        Names.Of(property),
        "exact",
        (query, texts) => query.Where(Queries.In(query, property, texts.Select(FilterValue.Parse<TValue>))));

    /// <summary>Keeps the records whose property has the text in it, in either case. No character is a wildcard.</summary>
    public FilterRefiner<T> Similar(Expression<Func<T, string?>> property, Similarity mode = Similarity.Loose) => Add(
        Names.Of(property),
        mode switch
        {
            Similarity.BeginsWith => "similar:begins_with_strict",
            Similarity.EndsWith => "similar:ends_with_strict",
            _ => "similar:loose",
        },
        (query, texts) => query.Where(SimilarText.Test(property, FilterValue.Single<string>(texts), mode)));

    /// <summary>Leaves out soft-deleted records, unless the filter <c>trashed</c> is <c>with</c> or <c>only</c>.</summary>
    /// <param name="isTrashed">Whether a record is deleted.</param>
    /// <param name="queryFilter">The EF Core query filter that hides them, if any. Other query filters still apply.</param>
    public FilterRefiner<T> Trashed(Expression<Func<T, bool>> isTrashed, string? queryFilter = null)
    {
        var filter = Add("trashed", "trashed", (query, texts) => FilterValue.Single<string>(texts) switch
        {
            "with" => Reveal(query),
            "only" => Reveal(query).Where(isTrashed),
            _ => throw new FilterValueException("The value must be \"with\" or \"only\"."),
        });
        filter.WhenAbsent = query =>
            query.Where(Expression.Lambda<Func<T, bool>>(Expression.Not(isTrashed.Body), isTrashed.Parameters));
        return filter;

        // By reflection, since EF Core's method takes only classes and T may be any type.
        IQueryable<T> Reveal(IQueryable<T> query) => queryFilter is null
            ? query
            : (IQueryable<T>)new Func<IQueryable<object>, IReadOnlyCollection<string>, IQueryable<object>>(
                EntityFrameworkQueryableExtensions.IgnoreQueryFilters).Method.GetGenericMethodDefinition()
                .MakeGenericMethod(typeof(T)).Invoke(null, [query, new[] { queryFilter }])!;
    }

    /// <summary>A filter of your own. It is given the value as a <typeparamref name="TValue"/>, which may be an array.</summary>
    public FilterRefiner<T> Callback<TValue>(string name, Func<IQueryable<T>, TValue, IQueryable<T>> apply) =>
        Add(name, "callback", (query, texts) => apply(query, FilterValue.Single<TValue>(texts)));

    /// <summary>Sorts by a property: <c>?sort=name</c> upwards, <c>?sort=-name</c> downwards.</summary>
    public SortRefiner<T> Sort<TValue>(Expression<Func<T, TValue>> property) => Sort(
        Names.Of(property),
        (query, direction) => direction == SortDirection.Ascending ? query.OrderBy(property) : query.OrderByDescending(property));

    /// <summary>A sort of your own, made of <c>OrderBy</c> and <c>ThenBy</c>.</summary>
    public SortRefiner<T> Sort(string name, Func<IQueryable<T>, SortDirection, IQueryable<T>> apply)
    {
        Sorts.Add(new(name, apply));
        return Sorts[^1];
    }

    /// <summary>Adds a refiner that runs on every request, after the filters and before the sort.</summary>
    public void Add(IRefiner<T> refiner) => Custom.Add(refiner);

    /// <summary>Filtering or sorting by a value would tell it to someone who may not see it.</summary>
    internal void Remove(Func<string, bool> isHidden)
    {
        Filters.RemoveAll(filter => isHidden(filter.Name) || isHidden(filter.Property));
        Sorts.RemoveAll(sort => isHidden(sort.Name) || isHidden(sort.Property));
    }

    private FilterRefiner<T> Add(string name, string type, Func<IQueryable<T>, string[], IQueryable<T>> apply)
    {
        Filters.Add(new(name, type, apply));
        return Filters[^1];
    }
}

/// <summary>Where in a property a similarity filter looks for its text.</summary>
public enum Similarity
{
    /// <summary>Anywhere.</summary>
    Loose,

    /// <summary>At the start.</summary>
    BeginsWith,

    /// <summary>At the end.</summary>
    EndsWith,
}

/// <summary>The direction of a sort.</summary>
public enum SortDirection
{
    /// <summary>Smallest first.</summary>
    Ascending,

    /// <summary>Largest first.</summary>
    Descending,
}

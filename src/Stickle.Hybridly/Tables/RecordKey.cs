using System.Linq.Expressions;

namespace Stickle.Hybridly;

/// <summary>What is unique to a table's record, whatever its type.</summary>
internal abstract class RecordKey<T>
{
    public abstract string Name { get; }

    public static RecordKey<T> ById()
    {
        var id = typeof(T).GetProperty("Id")
            ?? throw new InvalidOperationException($"{typeof(T).Name} has no Id. Say what is unique to a record with table.Key.");
        var record = Expression.Parameter(typeof(T));
        return (RecordKey<T>)Activator.CreateInstance(
            typeof(RecordKey<,>).MakeGenericType(typeof(T), id.PropertyType),
            Expression.Lambda(Expression.Property(record, id), record))!;
    }

    public abstract string TextOf(T record);

    public abstract Task<PageOf<T>> PageAsync(Refined<T> refined, PaginationKind kind, int perPage);

    /// <summary>
    /// The selected records among the filtered ones, or null if a key is not the table's at all. A selection outlives a change of
    /// filter, so a key that is only filtered out is passed over.
    /// </summary>
    public abstract Task<IQueryable<T>?> SelectAsync(
        IQueryable<T> all, IQueryable<T> filtered, ActionRequest request, CancellationToken cancellation);
}

internal sealed class RecordKey<T, TKey>(Expression<Func<T, TKey>> key) : RecordKey<T>
{
    private readonly Func<T, TKey> _read = key.Compile(preferInterpretation: true);

    public override string Name { get; } = Names.Of(key);

    public override string TextOf(T record) => FilterValue.Format(_read(record));

    public override async Task<PageOf<T>> PageAsync(Refined<T> refined, PaginationKind kind, int perPage) => kind switch
    {
        PaginationKind.Simple => await refined.SimplePaginateAsync(key, perPage),
        PaginationKind.Cursor => await refined.CursorPaginateAsync(key, perPage),
        _ => await refined.PaginateAsync(key, perPage),
    };

    public override async Task<IQueryable<T>?> SelectAsync(
        IQueryable<T> all, IQueryable<T> filtered, ActionRequest request, CancellationToken cancellation)
    {
        List<TKey> keys;
        try
        {
            keys = [.. request.Keys.Select(FilterValue.Parse<TKey>).Distinct()];
        }
        catch (FilterValueException)
        {
            return null;
        }

        var named = Queries.In(all, key, keys);
        if (request.All)
        {
            return keys.Count == 0 ? filtered : filtered.Where(named.Update(Expression.Not(named.Body), named.Parameters));
        }

        // A filter can also widen the query, as the one for trashed records does.
        List<TKey> outside = [.. keys.Except(await Queries.ListAsync(filtered.Where(named).Select(key), cancellation))];
        return outside.Count > 0 && outside.Except(await Queries.ListAsync(all.Where(named).Select(key), cancellation)).Any()
            ? null
            : filtered.Where(named);
    }
}

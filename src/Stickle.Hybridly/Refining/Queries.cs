using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Stickle.Hybridly;

/// <summary>Builds and runs queries, whether they are EF Core's or over a list.</summary>
internal static class Queries
{
    /// <summary>EF Core sends a field's value as a parameter, where it would write a constant into the SQL.</summary>
    public static Expression Parameter(object? value, Type type) => Expression.Field(
        Expression.Constant(
            Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type), [value])), nameof(StrongBox<>.Value));

    public static Expression<Func<T, bool>> In<T, TValue>(Expression<Func<T, TValue>> property, List<TValue> values) =>
        Expression.Lambda<Func<T, bool>>(
            Expression.Call(Parameter(values, typeof(List<TValue>)), nameof(values.Contains), null, property.Body),
            property.Parameters);

    public static Task<List<T>> ListAsync<T>(IQueryable<T> query, CancellationToken cancellation) =>
        query.Provider is IAsyncQueryProvider ? query.ToListAsync(cancellation) : Task.FromResult(query.ToList());

    public static Task<long> CountAsync<T>(IQueryable<T> query, CancellationToken cancellation) =>
        query.Provider is IAsyncQueryProvider ? query.LongCountAsync(cancellation) : Task.FromResult(query.LongCount());
}

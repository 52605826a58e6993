using System.Collections;
using System.Data.Common;
using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Stickle.Hybridly;

/// <summary>Builds and runs queries, whether they are EF Core's or over a list.</summary>
internal static class Queries
{
    public const string SqliteCommand = "SqliteCommand";

    /// <summary>EF Core sends a field's value as a parameter, where it would write a constant into the SQL.</summary>
    public static Expression Parameter(object? value, Type type) => Expression.Field(
        Expression.Constant(
            Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type), [value])), nameof(StrongBox<>.Value));

    public static Expression<Func<T, bool>> In<T, TValue>(
        IQueryable<T> query, Expression<Func<T, TValue>> property, IEnumerable<TValue> values)
    {
        var (value, restate) = StoredTimes.Comparable(query, property.Parameters[0], property.Body);
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(value.Type))!;
        foreach (var each in values)
        {
            list.Add(restate(each!));
        }

        return Expression.Lambda<Func<T, bool>>(
            Expression.Call(Parameter(list, list.GetType()), nameof(list.Contains), null, value), property.Parameters);
    }

    public static Expression Call(string method, Type[] types, Expression source, LambdaExpression lambda) =>
        Expression.Call(typeof(Queryable), method, types, source, Expression.Quote(lambda));

    /// <summary>The command of a query that is not run, or null if it is not a relational database's.</summary>
    public static DbCommand? CommandOf(IQueryable source, Expression query)
    {
        try
        {
            return source.Provider is IAsyncQueryProvider ? source.Provider.CreateQuery(Unordered(query)).CreateDbCommand() : null;
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Without the sorts that decide only the order of its rows. On SQLite, EF refuses some even if others follow.</summary>
    public static Expression Unordered(Expression query)
    {
        if (query is not MethodCallExpression { Arguments: [var source, ..] } call)
        {
            return query;
        }

        var name = call.Method.DeclaringType == typeof(Queryable) ? call.Method.Name : "";
        var isPerRow = name is "Where" or "Select"
            && call.Arguments[1] is UnaryExpression { Operand: LambdaExpression { Parameters.Count: 1 } };
        return name is "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending" ? Unordered(source)
            : isPerRow || call.Method.DeclaringType == typeof(EntityFrameworkQueryableExtensions)
                ? call.Update(null, call.Arguments.Skip(1).Prepend(Unordered(source)))
                : query;
    }

    public static Task<List<T>> ListAsync<T>(IQueryable<T> query, CancellationToken cancellation) =>
        query.Provider is IAsyncQueryProvider ? query.ToListAsync(cancellation) : Task.FromResult(query.ToList());

    public static Task<long> CountAsync<T>(IQueryable<T> query, CancellationToken cancellation) =>
        query.Provider is IAsyncQueryProvider ? query.LongCountAsync(cancellation) : Task.FromResult(query.LongCount());
}

using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Stickle.Hybridly;

/// <summary>
/// Restates a query's order so that it is the same on SQLite and PostgreSQL: nulls last, text by code point with A to Z as
/// a to z, and ties in the order of a key.
/// </summary>
internal sealed class Ordering<T>
{
    private static readonly Func<DbFunctions, string, string, string> Collate = RelationalDbFunctionsExtensions.Collate;
    private static readonly Func<string, string, int> Compare = string.Compare;

    private readonly ParameterExpression _record = Expression.Parameter(typeof(T), "record");
    private readonly List<(Expression Value, bool Descending)> _terms = [];
    private readonly Lazy<string?> _collation;

    public Ordering(IQueryable<T> query, LambdaExpression? key)
    {
        (Query, _collation) = (query, new(() => BinaryCollation(query)));
        var sorts = SortsOf(query.Expression);
        foreach (var (sort, descending) in sorts)
        {
            var value = Body(sort);
            if (!value.Type.IsValueType || Nullable.GetUnderlyingType(value.Type) is not null)
            {
                _terms.Add((OneIf(Expression.Equal(value, Expression.Constant(null, value.Type))), false));
            }

            _terms.Add((Portable(value, foldCase: true), descending));
        }

        if (key is not null)
        {
            // In the direction of the sort, so that one index can serve both.
            _terms.Add((Portable(Body(key), foldCase: false), sorts is [.., (_, true)]));
        }
    }

    public IQueryable<T> Query { get; }

    public Type[] Types => [.. _terms.Select(term => term.Value.Type)];

    public IQueryable<T> Apply(bool backwards, object?[]? after = null)
    {
        var query = after is null ? Query : Query.Where(Expression.Lambda<Func<T, bool>>(Beyond(after, backwards), _record));
        return _terms.Index().Aggregate(query, (soFar, term) => soFar.Provider.CreateQuery<T>(Expression.Call(
            typeof(Queryable),
            (term.Index == 0 ? "OrderBy" : "ThenBy") + (term.Item.Descending != backwards ? "Descending" : ""),
            [typeof(T), term.Item.Value.Type],
            soFar.Expression,
            Expression.Quote(Expression.Lambda(term.Item.Value, _record)))));
    }

    /// <summary>Each record with the values that place it, as the database computes them.</summary>
    public IQueryable<Tuple<T, object?[]>> WithPositions(IQueryable<T> query) =>
        query.Select(Expression.Lambda<Func<T, Tuple<T, object?[]>>>(
            Expression.New(
                typeof(Tuple<T, object?[]>).GetConstructors()[0],
                _record,
                Expression.NewArrayInit(typeof(object), _terms.Select(term => Expression.Convert(term.Value, typeof(object))))),
            _record));

    private static List<(LambdaExpression Sort, bool Descending)> SortsOf(Expression query)
    {
        var sorts = new List<(LambdaExpression, bool)>();
        for (; query is MethodCallExpression { Arguments: [var source, ..] } call; query = source)
        {
            var name = call.Method.DeclaringType == typeof(Queryable) ? call.Method.Name : "";
            if (name is "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending")
            {
                if (call.Arguments is not [_, UnaryExpression { Operand: LambdaExpression sort }])
                {
                    throw new InvalidOperationException("A query that is refined cannot be ordered with a comparer.");
                }

                sorts.Insert(0, (sort, name.EndsWith("Descending", StringComparison.Ordinal)));
            }
            else if (name == "Select" && source is MethodCallExpression before
                && before.Method.Name is "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending"
                && before.Method.DeclaringType == typeof(Queryable))
            {
                throw new InvalidOperationException("Pages cannot keep an order from before Select. Call OrderBy after it.");
            }

            if (name is "OrderBy" or "OrderByDescending" or "Select" || !source.Type.IsAssignableTo(typeof(IQueryable<T>)))
            {
                break;
            }
        }

        return sorts;
    }

    private static string? BinaryCollation(IQueryable<T> query)
    {
        if (query.Provider is not IAsyncQueryProvider)
        {
            return null;
        }

        try
        {
            // A query tells which database it is for only through its command.
            using var unsent = query.CreateDbCommand();
            return unsent.GetType().Name switch { "NpgsqlCommand" => "C", "SqliteCommand" => "BINARY", _ => null };
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }

    private static ConditionalExpression OneIf(Expression test) =>
        Expression.Condition(test, Expression.Constant(1), Expression.Constant(0));

    private static BinaryExpression Relate(ExpressionType relation, Expression left, Expression right)
    {
        if (left.Type == typeof(string))
        {
            return Expression.MakeBinary(relation, Expression.Call(Compare.Method, left, right), Expression.Constant(0));
        }

        if ((Nullable.GetUnderlyingType(left.Type) ?? left.Type) is { IsEnum: true } type)
        {
            var number = Enum.GetUnderlyingType(type);
            number = type == left.Type ? number : typeof(Nullable<>).MakeGenericType(number);
            (left, right) = (Expression.Convert(left, number), Expression.Convert(right, number));
        }

        return Expression.MakeBinary(relation, left, right);
    }

    private Expression Body(LambdaExpression lambda) =>
        ReplacingExpressionVisitor.Replace(lambda.Parameters[0], _record, lambda.Body);

    private Expression Portable(Expression value, bool foldCase)
    {
        if (value.Type == typeof(bool) || value.Type == typeof(bool?))
        {
            return OneIf(Expression.Equal(value, Expression.Constant(true, value.Type)));
        }

        // A collation that the app chose stands.
        if (value.Type != typeof(string)
            || value is MethodCallExpression { Method.Name: nameof(Collate) } || _collation.Value is null)
        {
            return value;
        }

        var exact =
            Expression.Call(Collate.Method, Expression.Constant(EF.Functions), value, Expression.Constant(_collation.Value));
        return foldCase ? Expression.Call(exact, nameof(string.ToLower), null) : exact;
    }

    /// <summary>Whether a record comes after a position. A null is passed over: the term before it has set nulls apart.</summary>
    private Expression Beyond(object?[] position, bool backwards)
    {
        Expression? rest = null;
        foreach (var ((value, descending), at) in _terms.Zip(position).Where(term => term.Second is not null).Reverse())
        {
            var bound = Queries.Parameter(at, value.Type);
            var past = Relate(descending != backwards ? ExpressionType.LessThan : ExpressionType.GreaterThan, value, bound);
            rest = rest is null ? past : Expression.OrElse(
                past, Expression.AndAlso(Relate(ExpressionType.Equal, value, bound), rest));
        }

        return rest ?? Expression.Constant(false);
    }
}

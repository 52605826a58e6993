using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Stickle.Hybridly;

/// <summary>
/// Restates a query's order so that it is the same on SQLite and PostgreSQL: nulls last, text by code point with A to Z as
/// a to z, times by their instant, and ties in the order of a key.
/// </summary>
internal sealed class Ordering<T>
{
    private static readonly Func<DbFunctions, string, string, string> Collate = RelationalDbFunctionsExtensions.Collate;
    private static readonly Func<string, string, int> Compare = string.Compare;

    private readonly SortedQuery _sorted;
    private readonly ParameterExpression _row;
    private readonly List<(Expression Value, bool Descending)> _terms = [];
    private readonly Lazy<string?> _collation;

    public Ordering(IQueryable<T> query, LambdaExpression? key)
    {
        // With no key to add, the query's own order can stand.
        _sorted = SortedQuery.Of(query) ?? (key is null
            ? new(query, (Expression<Func<T, T>>)(record => record), [])
            : throw new InvalidOperationException(
                "Pages cannot keep an order by a value that the query goes on to leave out. Call OrderBy last."));
        (Query, _row, _collation) = (query, _sorted.Projection.Parameters[0], new(BinaryCollation));
        var sorts = _sorted.Sorts;
        foreach (var (sort, descending) in sorts)
        {
            var value = Body(sort, _row);
            if (!value.Type.IsValueType || Nullable.GetUnderlyingType(value.Type) is not null)
            {
                _terms.Add((OneIf(Expression.Equal(value, Expression.Constant(null, value.Type))), false));
            }

            _terms.Add((Portable(value, foldCase: true), descending));
        }

        if (key is not null)
        {
            // In the direction of the sort, so that one index can serve both.
            _terms.Add((Portable(Body(key, _sorted.Projection.Body), foldCase: false), sorts is [.., (_, true)]));
        }
    }

    public IQueryable<T> Query { get; }

    public Type[] Types => [.. _terms.Select(term => term.Value.Type)];

    public IQueryable<T> Apply() => _sorted.Projection.Body == _row && _row.Type == typeof(T)
        ? Query.Provider.CreateQuery<T>(Rows(backwards: false, after: null))
        : Select<T>(Rows(backwards: false, after: null), _sorted.Projection.Body);

    /// <summary>Each record past a position, with the values that place it, as the database computes them.</summary>
    public IQueryable<Tuple<T, object?[]>> WithPositions(bool backwards, object?[]? after) => Select<Tuple<T, object?[]>>(
        Rows(backwards, after),
        Expression.New(
            typeof(Tuple<T, object?[]>).GetConstructors()[0],
            _sorted.Projection.Body,
            Expression.NewArrayInit(typeof(object), _terms.Select(term => Expression.Convert(term.Value, typeof(object))))));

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

    private static Expression Body(LambdaExpression lambda, Expression argument) =>
        ReplacingExpressionVisitor.Replace(lambda.Parameters[0], argument, lambda.Body);

    private IQueryable<TResult> Select<TResult>(Expression rows, Expression result) => Query.Provider.CreateQuery<TResult>(
        Queries.Call(
            nameof(Queryable.Select),
            [_row.Type, typeof(TResult)],
            rows,
            Expression.Lambda(Expression.GetFuncType(_row.Type, typeof(TResult)), result, _row)));

    private Expression Rows(bool backwards, object?[]? after) => _terms.Index().Aggregate(
        after is null
            ? _sorted.Rows.Expression
            : Queries.Call(
                nameof(Queryable.Where), [_row.Type], _sorted.Rows.Expression, Expression.Lambda(Beyond(after, backwards), _row)),
        (soFar, term) => Queries.Call(
            (term.Index == 0 ? "OrderBy" : "ThenBy") + (term.Item.Descending != backwards ? "Descending" : ""),
            [_row.Type, term.Item.Value.Type],
            soFar,
            Expression.Lambda(term.Item.Value, _row)));

    private string? BinaryCollation()
    {
        // A query tells which database it is for only through its command.
        using var unsent = Queries.CommandOf(Query, _sorted.Rows.Expression);
        return unsent?.GetType().Name switch { "NpgsqlCommand" => "C", Queries.SqliteCommand => "BINARY", _ => null };
    }

    private Expression Portable(Expression value, bool foldCase)
    {
        if (value.Type == typeof(bool) || value.Type == typeof(bool?))
        {
            return OneIf(Expression.Equal(value, Expression.Constant(true, value.Type)));
        }

        if (value.Type != typeof(string))
        {
            return StoredTimes.Comparable(_sorted.Rows, _row, value).Value;
        }

        // A collation that the app chose stands.
        if (value is MethodCallExpression { Method.Name: nameof(Collate) } || _collation.Value is null)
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

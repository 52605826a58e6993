using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Sorts = System.Collections.Generic.List<(System.Linq.Expressions.LambdaExpression Value, bool Descending)>;

namespace Stickle.Hybridly;

/// <summary>A query as rows that have every value that it is sorted by, and the projection that makes its records.</summary>
internal sealed record SortedQuery(IQueryable Rows, LambdaExpression Projection, Sorts Sorts)
{
    /// <summary>Null if a join, say, leaves out what the query was sorted by.</summary>
    public static SortedQuery? Of(IQueryable query)
    {
        var record = Expression.Parameter(query.ElementType, "record");
        for (var (rows, projection) = (query.Expression, Expression.Lambda(record, record)); ;)
        {
            if (SortsOf(rows) is { } sorts)
            {
                return new(query.Provider.CreateQuery(Queries.Unordered(rows)), projection, sorts);
            }

            if (WithoutSelect(rows) is not var (source, selector))
            {
                return null;
            }

            (rows, projection) = (source, Compose(selector, projection));
        }
    }

    private static Sorts? SortsOf(Expression query)
    {
        if (query is not MethodCallExpression { Arguments: [var source, ..] } call || ElementOf(source) is not { } from)
        {
            return [];
        }

        var (name, last) = (call.Method.DeclaringType == typeof(Queryable) ? call.Method.Name : "", LambdaOf(call));
        switch (name)
        {
            case "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending":
                var sorts = name.StartsWith("Then", StringComparison.Ordinal) ? SortsOf(source) : [];
                sorts?.Add((
                    last ?? throw new InvalidOperationException("A query that is refined cannot be ordered with a comparer."),
                    name.EndsWith("Descending", StringComparison.Ordinal)));
                return sorts;
            case "Select" or "SelectMany" or "Join" or "LeftJoin" or "GroupJoin":
                var carried = SortsOf(source)?.ConvertAll(sort => (Value: Carry(sort.Value, last, query), sort.Descending));
                return carried?.TrueForAll(sort => sort.Value is not null) == true ? (Sorts)carried! : null;
            case "Distinct" or "Union" or "Concat" or "Intersect" or "Except":
                // SQL keeps no order through these, so none can have been meant.
                return SortsOf(source) ?? [];
            default:
                return from.IsAssignableFrom(ElementOf(query)) ? SortsOf(source) : [];
        }
    }

    /// <summary>The same sort on what a selector returns, if that has the values.</summary>
    private static LambdaExpression? Carry(LambdaExpression sort, LambdaExpression? selector, Expression query)
    {
        if (selector is null || selector.ReturnType != ElementOf(query))
        {
            return null;
        }

        var (row, result) = (selector.Parameters[0], Expression.Parameter(selector.ReturnType, "record"));
        var carrier = new Carrier(row);
        carrier.Expose(selector.Body, result);
        var value = carrier.Visit(ReplacingExpressionVisitor.Replace(sort.Parameters[0], row, sort.Body));
        return carrier.NeedsRow ? null : Expression.Lambda(value, result);
    }

    /// <summary>The query with its last <c>Select</c> taken out, if what follows that can as well come before it.</summary>
    private static (Expression Source, LambdaExpression Selector)? WithoutSelect(Expression query)
    {
        if (query is not MethodCallExpression { Method: { IsGenericMethod: true } method, Arguments: [var source, ..] } call)
        {
            return null;
        }

        var (name, last) = (method.DeclaringType == typeof(Queryable) ? method.Name : "", LambdaOf(call));
        if (name == "Select" && last is { Parameters.Count: 1 })
        {
            return (source, last);
        }

        var isSetting = method.DeclaringType == typeof(EntityFrameworkQueryableExtensions)
            && !method.Name.EndsWith("Include", StringComparison.Ordinal);
        if (!(isSetting || name is "Take" or "Skip" || (name == "Where" && last is { Parameters.Count: 1 }))
            || WithoutSelect(source) is not var (rows, selector))
        {
            return null;
        }

        IEnumerable<Expression> rest = last is null ? call.Arguments.Skip(1) : [Expression.Quote(Compose(selector, last))];
        var onRows = method.GetGenericMethodDefinition().MakeGenericMethod(selector.Parameters[0].Type);
        return (Expression.Call(onRows, rest.Prepend(rows)), selector);
    }

    private static LambdaExpression Compose(LambdaExpression first, LambdaExpression second) => Expression.Lambda(
        Expression.GetFuncType(first.Parameters[0].Type, second.ReturnType),
        ReplacingExpressionVisitor.Replace(second.Parameters[0], first.Body, second.Body),
        first.Parameters);

    private static LambdaExpression? LambdaOf(MethodCallExpression call) =>
        (call.Arguments[^1] is UnaryExpression quote ? quote.Operand : call.Arguments[^1]) as LambdaExpression;

    private static Type? ElementOf(Expression query) => query.Type.GetInterfaces().Prepend(query.Type)
        .FirstOrDefault(type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IQueryable<>))
        ?.GenericTypeArguments[0];

    /// <summary>Replaces what a selector computes with the member that it puts that in.</summary>
    private sealed class Carrier(ParameterExpression row) : ExpressionVisitor
    {
        private readonly Dictionary<Expression, Expression> _members = new(ExpressionEqualityComparer.Instance);

        public bool NeedsRow { get; private set; }

        public void Expose(Expression value, Expression member)
        {
            if (value.Type == member.Type)
            {
                _members.TryAdd(value, member);
            }

            var parts = value switch
            {
                NewExpression { Members: { } members } made => made.Arguments.Zip(members),
                MemberInitExpression made => made.Bindings.OfType<MemberAssignment>().Select(set => (set.Expression, set.Member)),
                _ => [],
            };
            foreach (var (part, name) in parts)
            {
                Expose(part, Expression.MakeMemberAccess(member, name));
            }
        }

        [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(node))]
        public override Expression? Visit(Expression? node)
        {
            if (node is not null && _members.TryGetValue(node, out var member))
            {
                return member;
            }

            NeedsRow |= node == row;
            return base.Visit(node);
        }
    }
}

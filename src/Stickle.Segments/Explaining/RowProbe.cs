using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Models;

namespace Stickle.Segments.Explaining;

/// <summary>Asks the database about one subject's row, under the same global query filters as a query.</summary>
internal sealed class RowProbe(IQueryable query, StickleModel model)
{
    private readonly IAsyncQueryProvider _provider = (IAsyncQueryProvider)query.Provider;
    private readonly List<MethodCallExpression> _ignoring = IgnoringFinder.In(query.Expression);

    public static Type ElementOf(Expression rows) => StickleQueryExtensions.ElementOf(rows);

    /// <summary>All rows of a class. One that EF does not map, such as an interface, stands for the whole model.</summary>
    public Expression Root(Type type) =>
        new EntityQueryRootExpression(_provider, model.EntityType.Model.FindEntityType(type) ?? model.EntityType);

    public Task<bool> ExistsAsync(object subject, CancellationToken cancellationToken) =>
        IsAmongAsync(subject, Root(model.EntityType.ClrType), cancellationToken);

    public Task<bool> IsAmongAsync(object subject, Expression rows, CancellationToken cancellationToken) =>
        _provider.ExecuteAsync<Task<bool>>(
            Expression.Call(typeof(Queryable), nameof(Queryable.Any), [ElementOf(rows)], Own(subject, rows)), cancellationToken);

    public Task<bool> PassesAsync(
        object subject, ParameterExpression row, Expression test, CancellationToken cancellationToken) =>
        IsAmongAsync(
            subject, Where(Root(row.Type), entity => ReplacingExpressionVisitor.Replace(row, entity, test)), cancellationToken);

    public Task<object?> ValueAsync(
        object subject, ParameterExpression row, Expression value, CancellationToken cancellationToken)
    {
        var rows = Own(subject, Root(row.Type));
        var entity = Expression.Parameter(ElementOf(rows), "entity");

        // Past a navigation that leads nowhere, even a number is null.
        var nullable = value.Type.IsValueType && Nullable.GetUnderlyingType(value.Type) is null
            ? Expression.Convert(value, typeof(Nullable<>).MakeGenericType(value.Type))
            : value;
        var boxed = Expression.Convert(ReplacingExpressionVisitor.Replace(row, entity, nullable), typeof(object));
        return _provider
            .CreateQuery<object?>(Expression.Call(
                typeof(Queryable), nameof(Queryable.Select), [entity.Type, typeof(object)], rows,
                    Expression.Lambda(boxed, entity)))
            .SingleOrDefaultAsync(cancellationToken);
    }

    private static MethodCallExpression Where(Expression rows, Func<Expression, Expression> test)
    {
        var entity = Expression.Parameter(ElementOf(rows), "entity");
        return Expression.Call(
            typeof(Queryable), nameof(Queryable.Where), [entity.Type], rows, Expression.Lambda(test(entity), entity));
    }

    private Expression Own(object subject, Expression rows)
    {
        var box = Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(model.Key.ClrType), model.EntityKeyOf(subject));
        Expression own = Where(
            rows, entity => Expression.Equal(model.KeyExpression(entity), Expression.Field(Expression.Constant(box), "Value")));
        return _ignoring.Aggregate(own, (source, call) => Expression.Call(
            call.Method.GetGenericMethodDefinition().MakeGenericMethod(ElementOf(source)), [source, .. call.Arguments.Skip(1)]));
    }

    // Wherever IgnoreQueryFilters stands, it applies to the whole query.
    private sealed class IgnoringFinder : ExpressionVisitor
    {
        private readonly List<MethodCallExpression> _found = [];

        public static List<MethodCallExpression> In(Expression query)
        {
            var finder = new IgnoringFinder();
            finder.Visit(query);
            return finder._found;
        }

        protected override Expression VisitMethodCall(MethodCallExpression node)
        {
            _found.AddRange(node.Method.Name == nameof(EntityFrameworkQueryableExtensions.IgnoreQueryFilters) ? [node] : []);
            return base.VisitMethodCall(node);
        }
    }
}

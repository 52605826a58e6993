using System.Linq.Expressions;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Querying;

/// <summary>
/// EF can load collections past a join only if it can tell the joined rows apart, which it cannot for a SQL query. So a
/// query that may load one takes Stickle's keys through the entity's own table. That costs one more join, and the choice
/// waits until the query is compiled, when all of it is known.
/// </summary>
internal sealed class JoinedKeys : IQueryExpressionInterceptor
{
    private static readonly MethodInfo Marker = typeof(JoinedKeys).GetMethod(
        nameof(Mark),
        BindingFlags.NonPublic | BindingFlags.Static)!;

    public static Expression Around(Expression keys, Type keyType, StickleModel model) =>
        Expression.Call(Marker.MakeGenericMethod(model.EntityType.ClrType, keyType), keys);

    public Expression QueryCompilationStarting(Expression queryExpression, QueryExpressionEventData eventData)
    {
        queryExpression = WithoutJoinInUpdate(queryExpression, eventData.Context!);
        var (context, result) = (eventData.Context!, queryExpression.Type);
        var row = result.IsAssignableTo(typeof(IQueryable)) && result.IsGenericType ? result.GenericTypeArguments[0] : result;
        var type = Nullable.GetUnderlyingType(row) ?? row;
        var loadsNoCollection =
            type.IsPrimitive
            || type == typeof(string)
            || type == typeof(Guid)
            || type == typeof(decimal)
            || (
                context.Model.FindEntityType(type) is { } entity
                && !LoadsEagerly(entity)
                && !IncludeFinder.Finds(queryExpression));
        return new Resolver(context, loadsNoCollection).Visit(queryExpression);
    }

    private static IQueryable<TKey> Mark<TEntity, TKey>(IQueryable<TKey> keys) => keys;

    private static bool LoadsEagerly(IEntityType entity) => entity.GetDerivedTypesInclusive()
        .SelectMany(type => type.GetNavigations().Concat<INavigationBase>(type.GetSkipNavigations()))
        .Any(navigation => navigation.IsEagerLoaded);

    // Citus cannot run UPDATE … FROM on a local table with distributed ones, but can run UPDATE … WHERE key IN.
    private static Expression WithoutJoinInUpdate(Expression query, DbContext context)
    {
        if (query is not MethodCallExpression { Method.Name: "ExecuteUpdate", Arguments: [var source, ..] } update
            || StickleOptionsExtension.RuntimeOf(context) is not { Storage.IsDistributed: true } runtime
            || ConditionWriter.JoinsIn(source) == 0
            || context.Model.FindEntityType(StickleQueryExtensions.ElementOf(source)) is not { ClrType: var type }
            || !type.IsAssignableTo(typeof(IStickleEntity)))
        {
            return query;
        }

        return update.Update(null, [Among(KeysOf(source, Key()), Key(), context), .. update.Arguments.Skip(1)]);

        // One inside another must have its own parameter.
        LambdaExpression Key()
        {
            var entity = Expression.Parameter(type, "entity");
            return Expression.Lambda(runtime.Models.Of(type).KeyExpression(entity), entity);
        }
    }

    private static MethodCallExpression KeysOf(Expression rows, LambdaExpression key) =>
        Expression.Call(QueryableMethods.Select.MakeGenericMethod(key.Parameters[0].Type, key.ReturnType), rows, key);

    private static MethodCallExpression Among(Expression keys, LambdaExpression key, DbContext context)
    {
        var entity = key.Parameters[0];
        var isInside = Expression.Call(QueryableMethods.Contains.MakeGenericMethod(key.ReturnType), keys, key.Body);
        return Expression.Call(
            QueryableMethods.Where.MakeGenericMethod(entity.Type),
            new EntityQueryRootExpression(context.Model.FindEntityType(entity.Type)!),
            Expression.Lambda(isInside, entity));
    }

    private sealed class Resolver(DbContext context, bool direct) : ExpressionVisitor
    {
        protected override Expression VisitMethodCall(MethodCallExpression node) =>
            node.Method.DeclaringType != typeof(JoinedKeys) ? base.VisitMethodCall(node)
            : direct ? node.Arguments[0]
            : ThroughEntity(node.Arguments[0], node.Method.GetGenericArguments());

        private MethodCallExpression ThroughEntity(Expression keys, Type[] types)
        {
            var entity = Expression.Parameter(types[0], "entity");
            var model = StickleOptionsExtension.RuntimeOf(context)!.Models.Of(entity.Type);
            var key = Expression.Lambda(Expression.Convert(model.KeyExpression(entity), types[1]), entity);
            return KeysOf(Among(keys, key, context), key);
        }
    }

    // A projection can build an entity with its collections, too.
    private sealed class IncludeFinder : ExpressionVisitor
    {
        private bool _found;

        public static bool Finds(Expression query)
        {
            var finder = new IncludeFinder();
            finder.Visit(query);
            return finder._found;
        }

        public override Expression? Visit(Expression? node)
        {
            _found |=
                node
                    is MethodCallExpression { Method.Name: nameof(EntityFrameworkQueryableExtensions.Include) }
                        or MemberInitExpression
                || (node is NewExpression && node.Type.IsAssignableTo(typeof(IStickleEntity)));
            return _found ? node : base.Visit(node);
        }
    }
}

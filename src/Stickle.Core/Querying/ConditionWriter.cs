using System.Diagnostics;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Filters;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Translation;

namespace Stickle.Querying;

/// <summary>
/// Adds a condition to a query as LINQ that EF can translate. Each of Stickle's leaves is a subquery for keys, which is
/// left-joined on PostgreSQL: under OR or NOT, <c>IN</c> turns quadratic there once the keys outgrow <c>work_mem</c>.
/// The planner makes the join an inner or an anti join wherever the condition allows.
/// </summary>
internal sealed class ConditionWriter(DbContext context, StickleModel model, StorageProvider storage, Type entityType)
{
    private static readonly CompositeFormat Placeholder = CompositeFormat.Parse("{{{0}}}");

    private static readonly MethodInfo SqlQueryRaw =
        typeof(RelationalDatabaseFacadeExtensions).GetMethod(nameof(RelationalDatabaseFacadeExtensions.SqlQueryRaw))!;

    /// <summary>
    /// If set, the condition is evaluated for these subjects only. See <see cref="TranslationContext.Subjects"/>.
    /// </summary>
    public IReadOnlyCollection<object>? Subjects { get; init; }

    public Expression Apply(Expression source, Condition condition) =>
        Apply(source, condition, joins: condition.Leaves().Count() + JoinsIn(source) <= storage.Dialect.MostJoins);

    /// <summary>How many conditions a chain of operators has joined.</summary>
    public static int JoinsIn(Expression query)
    {
        var joins = 0;
        for (; query is MethodCallExpression { Arguments: [var source, ..] } call; query = source)
        {
            var isJoin = call.Method is { Name: nameof(Queryable.SelectMany), IsGenericMethod: true }
                && call.Method.GetGenericArguments()[^1].DeclaringType == typeof(ConditionWriter);
            joins += isJoin ? 1 : 0;
        }

        return joins;
    }

    private Expression Apply(Expression source, Condition condition, bool joins)
    {
        if (condition is Condition.Combined { Junction: Junction.All, Parts: [_, ..] parts })
        {
            return parts.Aggregate(source, (soFar, part) => Apply(soFar, part, joins));
        }

        var sets = condition.Leaves()
            .Distinct<Condition.Behaviour>(ReferenceEqualityComparer.Instance)
            .ToDictionary<Condition.Behaviour, Condition.Behaviour, SubjectSet>(
                leaf => leaf,
                leaf => ConditionTranslator.Translate(
                    leaf.Leaf,
                    leaf.Context with { Subjects = Subjects, JoinsForeignKeys = joins }),
                ReferenceEqualityComparer.Instance);
        return joins && sets.Count > 0 ? WithJoins(source, condition, sets) : WithIn(source, condition, sets);
    }

    public static Expression Test(Condition condition, Expression entity, Func<Condition.Behaviour, Expression> leaf) =>
        condition switch
        {
            Condition.Combined { Parts: [] } empty => Expression.Constant(empty.Junction == Junction.All),
            Condition.Combined combined => Balanced(
                combined.Junction,
                [.. combined.Parts.Select(part => Test(part, entity, leaf))]),
            Condition.Negated negated => Expression.Not(Test(negated.Part, entity, leaf)),
            Condition.Predicate { Lambda: var lambda } => ReplacingExpressionVisitor.Replace(
                lambda.Parameters[0],
                entity,
                lambda.Body),
            Condition.Behaviour behaviour => leaf(behaviour),
            _ => throw new UnreachableException(),
        };

    // Balanced, because every visitor of the expression recurses as deep as it goes.
    private static Expression Balanced(Junction junction, ReadOnlySpan<Expression> tests) =>
        tests is [var only]
            ? only
            : Expression.MakeBinary(
                junction == Junction.All ? ExpressionType.AndAlso : ExpressionType.OrElse,
                Balanced(junction, tests[..(tests.Length / 2)]),
                Balanced(junction, tests[(tests.Length / 2)..]));

    // A field of an object is what EF takes as a parameter.
    private static Expression Matches(SubjectSet set, Expression inside) =>
        set.SideDependsOnValues
            ? Expression.Equal(inside, Expression.Field(Expression.Constant(new StrongBox<bool>(set.MatchesInside)), "Value"))
        : set.MatchesInside ? inside
        : Expression.Not(inside);

    private static MethodCallExpression Call(MethodInfo method, Type[] types, params Expression[] arguments) =>
        Expression.Call(method.MakeGenericMethod(types), arguments);

    private MethodCallExpression WithIn(Expression source, Condition condition, Dictionary<Condition.Behaviour, SubjectSet> sets)
    {
        var entity = Expression.Parameter(entityType, "entity");
        var test = Test(
            condition,
            entity,
            leaf =>
                Matches(
                    sets[leaf],
                    Call(
                        QueryableMethods.Contains,
                        [model.Key.ClrType],
                        Keys(sets[leaf], model.Key.ClrType),
                        model.KeyExpression(entity))));
        return Call(QueryableMethods.Where, [entityType], source, Expression.Lambda(test, entity));
    }

    private MethodCallExpression WithJoins(
        Expression source,
        Condition condition,
        Dictionary<Condition.Behaviour, SubjectSet> sets)
    {
        var (rowType, joined) = (entityType, new List<Condition.Behaviour>());
        foreach (var (leaf, set) in sets)
        {
            var keyType = KeyTypeOf(set);
            var (outer, key) = (Expression.Parameter(rowType, "row"), Expression.Parameter(keyType, "key"));
            var pair = typeof(Joined<,>).MakeGenericType(rowType, keyType);

            // EF makes this a LEFT JOIN. Its LeftJoin operator finds no keys equal when one side is a scalar SQL query.
            var sameKey = Expression.Equal(key, Expression.Convert(KeyOf(Inward(outer, joined.Count), set), keyType));
            var keys = JoinedKeys.Around(Keys(set, keyType), keyType, set.Through?.Group ?? model);
            var found = Call(QueryableMethods.Where, [keyType], keys, Expression.Lambda(sameKey, key));
            source = Call(
                QueryableMethods.SelectManyWithCollectionSelector,
                [rowType, keyType, pair],
                source,
                Expression.Lambda(
                    Expression.GetFuncType(rowType, typeof(IEnumerable<>).MakeGenericType(keyType)),
                    Call(QueryableMethods.DefaultIfEmptyWithoutArgument, [keyType], found),
                    outer),
                Expression.Lambda(
                    Expression.New(
                        pair.GetConstructors()[0],
                        [outer, key],
                        pair.GetProperty("Row")!,
                        pair.GetProperty("Key")!),
                    outer,
                    key));
            rowType = pair;
            joined.Insert(0, leaf);
        }

        var row = Expression.Parameter(rowType, "row");
        var entity = Inward(row, joined.Count);
        var test = Test(condition, entity, leaf => Matches(sets[leaf], Expression.NotEqual(
            Expression.Property(Inward(row, joined.FindIndex(other => ReferenceEquals(other, leaf))), "Key"),
            Expression.Constant(null, KeyTypeOf(sets[leaf])))));
        var matching = Call(QueryableMethods.Where, [rowType], source, Expression.Lambda(test, row));
        return Call(QueryableMethods.Select, [rowType, entityType], matching, Expression.Lambda(entity, row));

        static Expression Inward(Expression row, int joins) =>
            joins == 0 ? row : Inward(Expression.Property(row, "Row"), joins - 1);
    }

    private Type KeyTypeOf(SubjectSet set) => (set.Through?.Group ?? model).Key.ClrType switch
    {
        { IsValueType: true } type => typeof(Nullable<>).MakeGenericType(type),
        var type => type,
    };

    private MethodCallExpression KeyOf(Expression entity, SubjectSet set) => set.Through?.GroupKey is { } foreign
        ? Expression.Call(typeof(EF), nameof(EF.Property), [foreign.ClrType], entity, Expression.Constant(foreign.Name))
        : model.KeyExpression(entity);

    private Expression Keys(SubjectSet set, Type keyType)
    {
        Sql keys = $"SELECT subject AS \"Value\" FROM (\n{set.Query}\n) matches";
        var (text, values) = keys.Render(Placeholder, asFormat: true);
        var query = SqlQueryRaw.MakeGenericMethod(keyType)
            .Invoke(null, [context.Database, text, values.Select(value => storage.ToParameter(value!)).ToArray()]);
        return ((IQueryable)query!).Expression;
    }

    private sealed record Joined<TRow, TKey>(TRow Row, TKey Key);
}

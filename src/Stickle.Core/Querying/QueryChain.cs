using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Stickle.Filters;

namespace Stickle.Querying;

/// <summary>
/// Reads a query backwards. A Stickle condition becomes ordinary LINQ at once, so each resulting expression is noted
/// here with what it was made from, for a later <c>StickleOrWhere</c> to take apart.
/// </summary>
internal static class QueryChain
{
    private static readonly ConditionalWeakTable<Expression, Step> Steps = [];
    private static readonly ConditionalWeakTable<Expression, object?> Barriers = [];

    // Operators that change neither which rows there are nor what a row is.
    private static readonly HashSet<string> Neutral =
    [
        nameof(Queryable.OrderBy),
        nameof(Queryable.OrderByDescending),
        nameof(Queryable.ThenBy),
        nameof(Queryable.ThenByDescending),
        nameof(Queryable.Reverse),
        nameof(EntityFrameworkQueryableExtensions.Include),
        nameof(EntityFrameworkQueryableExtensions.ThenInclude),
        nameof(EntityFrameworkQueryableExtensions.AsNoTracking),
        nameof(EntityFrameworkQueryableExtensions.AsTracking),
        nameof(EntityFrameworkQueryableExtensions.AsNoTrackingWithIdentityResolution),
        nameof(EntityFrameworkQueryableExtensions.TagWith),
        nameof(EntityFrameworkQueryableExtensions.TagWithCallSite),
        nameof(EntityFrameworkQueryableExtensions.IgnoreAutoIncludes),
        nameof(EntityFrameworkQueryableExtensions.IgnoreQueryFilters),
        nameof(RelationalQueryableExtensions.AsSplitQuery),
        nameof(RelationalQueryableExtensions.AsSingleQuery),
    ];

    public static void NoteStep(Expression result, Expression source, Condition condition, bool startsRun) =>
        Steps.AddOrUpdate(result, new(source, condition, startsRun));

    public static void NoteBarrier(Expression barrier) => Barriers.AddOrUpdate(barrier, null);

    /// <summary>
    /// Splits off what an Or reaches back over: the run of Stickle conditions, else one ordinary <c>Where</c>, else nothing.
    /// </summary>
    public static (Expression Source, Condition? Reached) ReachBack(Expression query)
    {
        if (WithoutRun(query) is (var source, [_, ..] run))
        {
            return (source, Condition.Combine(Junction.All, run));
        }

        return query switch
        {
            _ when Barriers.TryGetValue(query, out _) => (query, null),
            MethodCallExpression call when PredicateOf(call) is { } predicate => (call.Arguments[0], predicate),
            MethodCallExpression call when IsNeutral(call) && ReachBack(call.Arguments[0]) is var (rest, reached) => (
                OnTopOf(rest, call),
                reached),
            MethodCallExpression { Method.Name: not (nameof(Queryable.OfType) or nameof(Queryable.Cast)) } call =>
                throw new InvalidOperationException(
                    $"StickleOrWhere cannot follow {call.Method.Name}, because it is unclear what it is an alternative to. "
                        + $"Move it before {call.Method.Name}, or use StickleWhere(a | b)."),
            _ => (query, null),
        };
    }

    /// <summary>Everything that a group asks of the query that it was given.</summary>
    public static Condition ConditionsSince(Expression start, Expression query)
    {
        var conditions = new List<Condition>();
        while (query != start)
        {
            (query, var condition) = query switch
            {
                _ when Steps.TryGetValue(query, out var step) => (step.Source, step.Condition),
                MethodCallExpression call when PredicateOf(call) is { } predicate => (call.Arguments[0], predicate),
                MethodCallExpression call => throw new InvalidOperationException(
                    $"A group may hold only Where, StickleWhere and StickleOrWhere. Move {call.Method.Name} out of it."),
                _ => throw new InvalidOperationException(
                    "A group must return the query that it is given, with conditions added."),
            };
            conditions.Insert(0, condition);
        }

        return Condition.Combine(Junction.All, conditions);
    }

    /// <summary>
    /// The query narrowed to a few subjects, at a cost that follows their number, or null where its result for one row
    /// depends on other rows, as after <c>Take</c>. Queries nested in its predicates are left whole.
    /// </summary>
    public static Expression? Restrict(Expression query, Func<Expression, Condition, Expression> reapply) => query switch
    {
            _ when Steps.TryGetValue(query, out var step) => Restrict(step.Source, reapply) is { } source
                ? reapply(source, step.Condition)
                : null,
            MethodCallExpression call
                when IsNeutral(call)
                    || PredicateOf(call) is not null
                    || call.Method.Name is nameof(Queryable.OfType) or nameof(Queryable.Distinct) => Restrict(
                call.Arguments[0],
                reapply)
                is { } source
                ? OnTopOf(source, call)
                : null,
            QueryRootExpression => query,
            _ => null,
        };

    private static (Expression Source, List<Condition> Run) WithoutRun(Expression query)
    {
        if (Steps.TryGetValue(query, out var step))
        {
            var (source, run) = step.StartsRun ? (step.Source, []) : WithoutRun(step.Source);
            return (source, [.. run, step.Condition]);
        }

        return
            query is MethodCallExpression call
            && IsNeutral(call)
            && WithoutRun(call.Arguments[0]) is (var rest, [_, ..] behind)
            ? (OnTopOf(rest, call), behind)
            : (query, []);
    }

    private static bool IsNeutral(MethodCallExpression call) => Neutral.Contains(call.Method.Name);

    private static MethodCallExpression OnTopOf(Expression source, MethodCallExpression call) =>
        call.Update(null, [source, .. call.Arguments.Skip(1)]);

    private static Condition.Predicate? PredicateOf(MethodCallExpression call) =>
        call
            is {
                Method.Name: nameof(Queryable.Where),
                Arguments: [_, UnaryExpression { Operand: LambdaExpression { Parameters.Count: 1 } lambda }]
            }
            ? new(lambda)
            : null;

    // An Or starts a run: it may have taken in the Where that parted it from earlier conditions, and those stay out of reach.
    private sealed record Step(Expression Source, Condition Condition, bool StartsRun);
}

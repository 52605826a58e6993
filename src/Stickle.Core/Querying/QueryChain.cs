using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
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

    private static readonly HashSet<string> Narrowing = [nameof(Queryable.OfType), nameof(Queryable.Distinct)];

    private static readonly HashSet<string> Combining =
        [nameof(Queryable.Union), nameof(Queryable.Concat), nameof(Queryable.Intersect), nameof(Queryable.Except)];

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

    /// <summary>What this expression was made from, if it is a Stickle condition.</summary>
    public static (Expression Source, Condition Condition)? StepAt(Expression query) =>
        Steps.TryGetValue(query, out var step) ? (step.Source, step.Condition) : null;

    /// <summary>
    /// Applies again each Stickle condition that tests the very rows which the query returns. Those behind a join or a
    /// projection, or nested in a predicate, may be about other subjects, and stay as they are.
    /// </summary>
    public static Expression Reapply(Expression query, Func<Expression, Condition, Expression> apply) => query switch
    {
        _ when StepAt(query) is var (source, condition) => apply(Reapply(source, apply), condition),
        MethodCallExpression { Arguments: [var left, var right] } call when Combining.Contains(call.Method.Name) =>
            call.Update(null, [Reapply(left, apply), Reapply(right, apply)]),
        MethodCallExpression call when IsNeutral(call) || PredicateOf(call) is not null || Narrowing.Contains(call.Method.Name) =>
            OnTopOf(Reapply(call.Arguments[0], apply), call),
        _ => query,
    };

    /// <summary>Whether the query has <c>Take</c> or <c>Skip</c>, by which one row's place in it depends on the others.</summary>
    public static bool IsPaged(Expression query)
    {
        var finder = new PagingFinder();
        finder.Visit(query);
        return finder.Found;
    }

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

    public static bool IsNeutral(MethodCallExpression call) => Neutral.Contains(call.Method.Name);

    private static MethodCallExpression OnTopOf(Expression source, MethodCallExpression call) =>
        call.Update(null, [source, .. call.Arguments.Skip(1)]);

    public static Condition.Predicate? PredicateOf(MethodCallExpression call) =>
        call
            is
        {
            Method.Name: nameof(Queryable.Where),
            Arguments: [_, UnaryExpression { Operand: LambdaExpression { Parameters.Count: 1 } lambda }]
        }
            ? new(lambda)
            : null;

    private sealed class PagingFinder : ExpressionVisitor
    {
        public bool Found { get; private set; }

        protected override Expression VisitMethodCall(MethodCallExpression node)
        {
            Found |= node.Method.DeclaringType == typeof(Queryable) && node.Method.Name is "Take" or "Skip";
            return base.VisitMethodCall(node);
        }
    }

    // An Or starts a run: it may have taken in the Where that parted it from earlier conditions, and those stay out of reach.
    private sealed record Step(Expression Source, Condition Condition, bool StartsRun);
}

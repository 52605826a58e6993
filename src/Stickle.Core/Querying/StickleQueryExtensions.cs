using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Stickle.Filters;
using Stickle.Hosting;
using Stickle.Querying;
using Stickle.Translation;

namespace Stickle;

/// <summary>Adds Stickle's filters to EF queries. The result is an ordinary query, and one SQL statement.</summary>
public static class StickleQueryExtensions
{
    /// <summary>Everything so far, and this filter. Relative times are resolved now.</summary>
    public static IQueryable<TEntity> StickleWhere<TEntity>(this IQueryable<TEntity> query, Filter filter)
        where TEntity : class, IStickleEntity => And(query, ConditionOf(query, filter));

    /// <summary>Everything so far, and the conditions that the group adds, as if in brackets.</summary>
    public static IQueryable<TEntity> StickleWhere<TEntity>(
        this IQueryable<TEntity> query, Func<IQueryable<TEntity>, IQueryable<TEntity>> group)
        where TEntity : class, IStickleEntity => And(query, ConditionOf(query, group));

    /// <summary>
    /// The unbroken run of Stickle conditions before it, or this filter. With no such run it is the alternative to the one
    /// <c>Where</c> just before it, and with neither it is the filter alone.
    /// </summary>
    /// <exception cref="InvalidOperationException">It follows <c>Skip</c>, <c>Take</c>, <c>Select</c> or a join.</exception>
    public static IQueryable<TEntity> StickleOrWhere<TEntity>(this IQueryable<TEntity> query, Filter filter)
        where TEntity : class, IStickleEntity => Or(query, ConditionOf(query, filter));

    /// <summary>As for a filter, with the conditions that the group adds, as if in brackets.</summary>
    /// <exception cref="InvalidOperationException">It follows <c>Skip</c>, <c>Take</c>, <c>Select</c> or a join.</exception>
    public static IQueryable<TEntity> StickleOrWhere<TEntity>(
        this IQueryable<TEntity> query, Func<IQueryable<TEntity>, IQueryable<TEntity>> group)
        where TEntity : class, IStickleEntity => Or(query, ConditionOf(query, group));

    /// <summary>
    /// A barrier: no later <c>StickleOrWhere</c> widens what comes before it. Put it after a tenant's condition.
    /// </summary>
    public static IQueryable<TEntity> StickleScope<TEntity>(this IQueryable<TEntity> query)
    {
        var barrier = query.Where(_ => true);
        QueryChain.NoteBarrier(barrier.Expression);
        return barrier;
    }

    /// <summary>
    /// Those of the query's rows that have one of these keys, given in their stored form, reading only their facts.
    /// Null for a query that pages, since a change to one subject can then move another in or out.
    /// </summary>
    internal static IQueryable<TEntity>? RestrictedTo<TEntity>(
        this IQueryable<TEntity> query,
        IReadOnlyCollection<object> subjects)
    {
        var (context, runtime) = QueryOwners.Of(query);
        var model = runtime.Models.Of(typeof(TEntity));
        var restricted = QueryChain.Reapply(
            query.Expression,
            (source, condition) =>
                new ConditionWriter(context, model, runtime.Storage, ElementOf(source)) { Subjects = subjects }.Apply(
                    source,
                    condition));
        return QueryChain.IsPaged(query.Expression)
            ? null
            : query.Provider.CreateQuery<TEntity>(restricted).Where(model.KeyIsOneOf<TEntity>(subjects));
    }

    /// <summary>The same as <c>StickleWhere</c> and then <see cref="RestrictedTo"/>, with half the translating.</summary>
    internal static IQueryable<TEntity> MatchingAmong<TEntity>(
        this IQueryable<TEntity> query, Filter filter, IReadOnlyCollection<object> subjects)
    {
        var (context, runtime) = QueryOwners.Of(query);
        var model = runtime.Models.Of(typeof(TEntity));
        var writer = new ConditionWriter(context, model, runtime.Storage, typeof(TEntity)) { Subjects = subjects };
        return query.Provider.CreateQuery<TEntity>(writer.Apply(query.Expression, ConditionOf(query, filter)))
            .Where(model.KeyIsOneOf<TEntity>(subjects));
    }

    /// <summary>
    /// Everything so far, and a condition whose filters are all translated at one moment by the function given.
    /// </summary>
    internal static IQueryable<TEntity> Meeting<TEntity>(
        this IQueryable<TEntity> query, Func<Func<Filter, Condition>, Condition> build)
    {
        var context = TranslationFor(query);
        return And(query, build(filter => Condition.From(filter.Node, context)));
    }

    private static IQueryable<TEntity> And<TEntity>(IQueryable<TEntity> query, Condition condition) =>
        Apply(query, query.Expression, condition, startsRun: false);

    private static IQueryable<TEntity> Or<TEntity>(IQueryable<TEntity> query, Condition condition)
    {
        var (source, reached) = QueryChain.ReachBack(query.Expression);
        var either = reached is null ? condition : Condition.Combine(Junction.Any, reached, condition);
        return Apply(query, source, either, startsRun: true);
    }

    private static IQueryable<TEntity> Apply<TEntity>(
        IQueryable<TEntity> query, Expression source, Condition condition, bool startsRun)
    {
        var (context, runtime) = QueryOwners.Of(query);
        runtime.Storage.Prepare(context.Database.GetDbConnection());
        var result = new ConditionWriter(context, runtime.Models.Of(typeof(TEntity)), runtime.Storage, typeof(TEntity)).Apply(
            source,
            condition);
        QueryChain.NoteStep(result, source, condition, startsRun);
        return query.Provider.CreateQuery<TEntity>(result);
    }

    private static Condition ConditionOf<TEntity>(IQueryable<TEntity> query, Filter filter)
    {
        ArgumentNullException.ThrowIfNull(query);
        ArgumentNullException.ThrowIfNull(filter);
        return Condition.From(filter.Node, TranslationFor(query));
    }

    private static TranslationContext TranslationFor<TEntity>(IQueryable<TEntity> query)
    {
        var (context, runtime) = QueryOwners.Of(query);
        var model = runtime.Models.Of(typeof(TEntity));
        return TranslationContext.For(runtime, context, model, runtime.Schema.Ready(context));
    }

    private static Condition ConditionOf<TEntity>(IQueryable<TEntity> query, Func<IQueryable<TEntity>, IQueryable<TEntity>> group)
    {
        ArgumentNullException.ThrowIfNull(group);
        var start = query.StickleScope();
        return QueryChain.ConditionsSince(start.Expression, group(start).Expression);
    }

    internal static Type ElementOf(Expression query) =>
        query
            .Type.GetInterfaces()
            .Prepend(query.Type)
            .First(type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IQueryable<>))
            .GenericTypeArguments[0];
}

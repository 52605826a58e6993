using System.Diagnostics;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Stickle.Filters;
using Stickle.Hosting;
using Stickle.Querying;

namespace Stickle.Refine;

/// <summary>What a criterion asks of a row: LINQ predicates and Stickle filters, which combine into one SQL statement.</summary>
public sealed class Match
{
    private readonly Condition _condition;

    private Match(Condition condition, bool dependsOnViewer) => (_condition, DependsOnViewer) = (condition, dependsOnViewer);

    /// <summary>Whether it may mean something else to another viewer, as "my branch" does.</summary>
    internal bool DependsOnViewer { get; }

    /// <summary>The rows that meet a predicate.</summary>
    public static Match Where<TEntity>(Expression<Func<TEntity, bool>> predicate) =>
        Of(predicate ?? throw new ArgumentNullException(nameof(predicate)));

    /// <summary>The rows that meet a Stickle filter. They must be of a tracked entity.</summary>
    public static Match Where(Filter filter) =>
        new(new Pending(filter ?? throw new ArgumentNullException(nameof(filter))), false);

    /// <summary>The rows that meet every part; with none, all rows.</summary>
    public static Match All(params IEnumerable<Match> parts) => Combine(Junction.All, [.. parts]);

    /// <summary>The rows that meet at least one part; with none, no row.</summary>
    public static Match Any(params IEnumerable<Match> parts) => Combine(Junction.Any, [.. parts]);

    /// <summary>The rows that do not meet it.</summary>
    public static Match Not(Match match)
    {
        ArgumentNullException.ThrowIfNull(match);
        return new(new Condition.Negated(match._condition), match.DependsOnViewer);
    }

    /// <summary>The same rows, marked as depending on the viewer, so that no segment is saved from them.</summary>
    public Match ForThisViewer() => new(_condition, dependsOnViewer: true);

    internal static Match Of(LambdaExpression predicate) => new(new Condition.Predicate(predicate), false);

    internal Match ForThisViewer(bool depends) => depends ? ForThisViewer() : this;

    /// <summary>The same as one Stickle filter, or null if a part is a predicate.</summary>
    internal Filter? ToFilter() => Leaves(_condition).All(leaf => leaf is Pending) ? FilterOf(_condition) : null;

    /// <summary>The Stickle filters among its parts.</summary>
    internal IEnumerable<Filter> Filters() => Leaves(_condition).OfType<Pending>().Select(pending => pending.Filter);

    /// <summary>The test of one row, for a match of predicates alone.</summary>
    internal Expression Test(Expression row) => Leaves(_condition).Any(leaf => leaf is Pending)
        ? throw new InvalidOperationException("A Stickle filter tests the filter's own rows, not related rows or their count.")
        : ConditionWriter.Test(_condition, row, _ => throw new UnreachableException());

    /// <summary>Narrows a query, which stays behind a barrier, so that no <c>or</c> widens it.</summary>
    internal IQueryable<TEntity> ApplyTo<TEntity>(IQueryable<TEntity> query)
    {
        var (context, runtime) = QueryOwners.Of(query);
        runtime.Storage.Prepare(context.Database.GetDbConnection());
        if (Leaves(_condition).Any(leaf => leaf is Pending))
        {
            return query.StickleScope().Meeting(translate => Resolve(_condition, translate));
        }

        var row = Expression.Parameter(typeof(TEntity), "row");
        return query.StickleScope().Where(Expression.Lambda<Func<TEntity, bool>>(Test(row), row));
    }

    private static Match Combine(Junction junction, Match[] parts) => parts is [var only]
        ? only
        : new(Condition.Combine(junction, parts.Select(part => part._condition)), parts.Any(part => part.DependsOnViewer));

    private static IEnumerable<Condition> Leaves(Condition condition) => condition switch
    {
        Condition.Combined combined => combined.Parts.SelectMany(Leaves),
        Condition.Negated negated => Leaves(negated.Part),
        _ => [condition],
    };

    private static Condition Resolve(Condition condition, Func<Filter, Condition> translate) => condition switch
    {
        Condition.Combined group => Condition.Combine(group.Junction, group.Parts.Select(part => Resolve(part, translate))),
        Condition.Negated negated => new Condition.Negated(Resolve(negated.Part, translate)),
        Pending pending => translate(pending.Filter),
        _ => condition,
    };

    private static Filter FilterOf(Condition condition) => condition switch
    {
        Condition.Combined { Junction: Junction.All } all => Filter.All(all.Parts.Select(FilterOf)),
        Condition.Combined any => Filter.Any(any.Parts.Select(FilterOf)),
        Condition.Negated negated => Filter.Not(FilterOf(negated.Part)),
        _ => ((Pending)condition).Filter,
    };

    /// <summary>A filter that has yet to meet its query, and with it its model and its moment.</summary>
    private sealed record Pending(Filter Filter) : Condition;
}

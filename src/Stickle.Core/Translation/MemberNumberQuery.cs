using System.Diagnostics;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Aggregates of one attribute across a group's members.</summary>
internal static class MemberNumberQuery
{
    public static SubjectSet For(MemberNumberNode node, TranslationContext context)
    {
        var measure = MeasureOf(node.Aggregate, context.Dialect);
        var zeroWithNone = node.Aggregate is Aggregate.Count or Aggregate.Sum;
        var noneMatches = zeroWithNone && node.Test.Accepts(0);
        Sql query = $"""
            SELECT subject FROM (
            {Numbers(node.Name, node.AsOf, context)}
            ) numbers GROUP BY subject HAVING ({measure.Passes(node.Test)}) <> {noneMatches}
            """;
        return new(query, MatchesInside: !noneMatches) { SideDependsOnValues = zeroWithNone };
    }

    public static Measure MeasureOf(Aggregate aggregate, SqlDialect dialect)
    {
        var (number, count) = (Sql.Raw("number"), Sql.Raw("count(*)"));
        return aggregate switch
        {
            Aggregate.Count => Measure.Count(count),
            Aggregate.Sum => Measure.Exact(dialect.Sum(number), dialect),
            Aggregate.Avg => Measure.Mean(dialect.Sum(number), count, dialect),
            Aggregate.Min => Measure.Exact(dialect.Min(number), dialect),
            Aggregate.Max => Measure.Exact(dialect.Max(number), dialect),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>A row for each group and each of its members whose value, now or as of a time, is a <c>number</c>.</summary>
    public static Sql Numbers(string attribute, StickleTime? asOf, TranslationContext context)
    {
        context.Pairs.Catalog.ThrowIfNoMembers(context.Model);
        return Sql.UnionAll(Pool.MemberRows(context, $"number", members =>
        {
            var metric = members.MetricId(MetricKind.Attribute, attribute);
            return asOf is not { } time
                ? (Sql)$"""
                    SELECT subject, number FROM {members.Tables.Attributes}
                    WHERE metric = {metric} AND number IS NOT NULL{members.Restriction}
                    """
                : (Sql)$"""
                    SELECT subject, number FROM (
                    SELECT subject, number, row_number() OVER (PARTITION BY subject ORDER BY {AttributeSql.LatestFirst}) AS place
                    FROM {members.Tables.AttributeHistory}
                    WHERE metric = {metric} AND at < {EndOf(time)}{members.Restriction}
                    ) history WHERE place = 1 AND number IS NOT NULL
                    """;
        }));

        Instant EndOf(StickleTime time) =>
            HistoryHorizon.CheckedEnd(attribute, time.End(context.Now, context.Calendar), context.Settings);
    }
}

using Stickle.Facts;
using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>A delta between the values that an attribute had at the ends of two windows.</summary>
internal static class ValueChangeQuery
{
    public static SubjectSet For(DeltaNode node, TranslationContext context)
    {
        var metric = context.MetricId(MetricKind.Attribute, node.Source.Name);
        return new(
            $"""
            SELECT subject FROM (
            {Sql.UnionAll(Ranked(node.CompareTo, $"0"), Ranked(node.During, $"1"))}
            ) history WHERE place = 1
            GROUP BY subject HAVING {Value($"1").Moved(Value($"0"), node, context.Dialect)}
            """,
            MatchesInside: true);

        Sql Ranked(Window window, Sql side) =>
            $"""
                SELECT subject, {side} AS side, number, row_number() OVER (PARTITION BY subject
                    ORDER BY {AttributeSql.LatestFirst}) AS place
                FROM {context.Tables.AttributeHistory}
            WHERE metric = {metric} AND at < {EndOf(window)}{context.Restriction}
            """;

        Instant EndOf(Window window) =>
            HistoryHorizon.CheckedEnd(node.Source.Name, window.Resolve(context.Now, context.Calendar).Until, context.Settings);

        Measure Value(Sql side) => Measure.Exact($"max(number) FILTER (WHERE side = {side})", context.Dialect);
    }
}

using System.Diagnostics;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>
/// Tests of the values that an attribute has had in force. Of several with one timestamp only the last in precedence ever was.
/// </summary>
internal static class AttributeHistoryQuery
{
    public static SubjectSet For(AttributeHistoryNode node, TranslationContext context)
    {
        var (from, until) = RangeOf(node, context);
        return node switch
        {
            AttributeAsOfNode then => Throughout(new(node.Name, node.Type, then.Test), from, until, context),
            AttributeHeldNode held => Throughout(new(node.Name, node.Type, held.Test), from, until, context),
            AttributeChangeNode change => new(Changed(change, from, until, context), MatchesInside: true),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>The half-open range of instants that the node asks about.</summary>
    public static (Instant From, Instant Until) RangeOf(AttributeHistoryNode node, TranslationContext context)
    {
        var (now, calendar) = (context.Now, context.Calendar);
        var (from, until) = node switch
        {
            AttributeAsOfNode then when then.Time.End(now, calendar) is var end => (new Instant(end.Microseconds - 1), end),
            AttributeHeldNode held => (held.Since.Start(now, calendar), now.Next),
            AttributeChangeNode change => change.During.Resolve(now, calendar),
            _ => throw new UnreachableException(),
        };
        HistoryHorizon.Check(node.Name, from, context.Settings);
        return (from, until);
    }

    // Where a missing value passes, the set is those who had another that did not.
    private static SubjectSet Throughout(AttributeNode test, Instant from, Instant until, TranslationContext context)
    {
        var (condition, matchesMissing) = AttributeQuery.Condition(test, context);
        var (metric, start) = (context.MetricId(MetricKind.Attribute, test.Name), Sql.Value(from));
        Sql fails = matchesMissing ? (Sql)$"text IS NOT NULL AND ({condition}) IS NOT TRUE" : (Sql)$"({condition}) IS NOT TRUE";
        var history = context.Tables.AttributeHistory;
        Sql inForce =
            $"metric = {metric} AND {WasInForce} AND (replaced_at IS NULL OR replaced_at > {start}){context.Restriction}";
        return matchesMissing
            ? new($"SELECT subject FROM {history} WHERE {inForce} AND at < {until} AND {fails} GROUP BY subject", false)
            : new(
                $"""
                SELECT subject FROM {history} opening WHERE {inForce} AND at <= {start} AND ({condition}) AND NOT EXISTS (
                    SELECT 1 FROM {history} later
                    WHERE later.subject = opening.subject AND {inForce} AND at > {start} AND at < {until} AND {fails})
                GROUP BY subject
                """,
                MatchesInside: true);
    }

    // Only those with a fitting value in the window can have changed, which spares sorting everyone else's history.
    private static Sql Changed(AttributeChangeNode node, Instant from, Instant until, TranslationContext context)
    {
        var (metric, start) = (context.MetricId(MetricKind.Attribute, node.Name), Sql.Value(from));
        Sql recorded = $"{context.Tables.AttributeHistory} WHERE metric = {metric} AND at < {until}{context.Restriction}";
        var (isFrom, isTo) = (Is(node.From), Is(node.To));

        // A state is 1 for the value that the change is from, 2 for the one that it is to, and 3 for both.
        var (state, unset) = node is { From: null, To: null }
            ? (Sql.Raw("text"), Sql.Raw("NULL"))
            : ((Sql)$"CASE WHEN {isFrom} THEN 1 ELSE 0 END + CASE WHEN {isTo} THEN 2 ELSE 0 END",
                Sql.Raw(node switch
                {
                    { From.Value: null, To.Value: null } => "3",
                    { From.Value: null } => "1",
                    { To.Value: null } => "2",
                    _ => "0",
                }));
        var changed = Sql.Raw(node switch
        {
            { From: null, To: null } => "state IS DISTINCT FROM earlier",
            _ => $"earlier = {(node.From is null ? '0' : '1')} AND state = {(node.To is null ? '0' : '2')}",
        });
        return $"""
            SELECT DISTINCT subject FROM (
            SELECT subject, at, state, lag(state, 1, {unset}) OVER (PARTITION BY subject ORDER BY at) AS earlier FROM (
            SELECT subject, at, {state} AS state FROM {recorded} AND {WasInForce}
            AND subject IN (SELECT subject FROM {recorded} AND at >= {start}{(node.To is null ? Sql.Empty : (Sql)$" AND {isTo}")})
            ) history
            ) changes WHERE at >= {start} AND {changed}
            """;

        Sql Is(ChangeEnd? end) =>
            end is null ? Sql.Raw("FALSE") : AttributeQuery.Condition(new(node.Name, node.Type, end.Test), context).Condition;
    }

    private static Sql WasInForce => $"(replaced_at IS NULL OR replaced_at > at)";
}

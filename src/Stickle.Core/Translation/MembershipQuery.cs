using Stickle.Filters;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>Tests of a segment's stored members and history.</summary>
internal static class MembershipQuery
{
    /// <summary>Whether a group of one subject's transitions, which alternate from an entry on, leaves it a member.</summary>
    public static Sql EndsInside { get; } = $"sum(CASE WHEN entered THEN 1 ELSE -1 END) > 0";

    public static SubjectSet For(SegmentNode node, TranslationContext context)
    {
        Sql own = $"segment = {context.Segments.ExportedId(context.Model, node.Name)}{context.Restriction}";
        Sql history = $"FROM {context.Tables.SegmentHistory} WHERE {own}";
        var query = node switch
        {
            { During: { } window } when window.Resolve(context.Now, context.Calendar) is var (from, until) => (Sql)$"""
                SELECT DISTINCT subject {history}
                AND entered = {node.Membership == Membership.Entered} AND at >= {from} AND at < {until}
                """,
            { AsOf: { } time } => (Sql)$"""
                SELECT subject {history} AND at < {time.End(context.Now, context.Calendar)} GROUP BY subject HAVING {EndsInside}
                """,
            { Membership: Membership.In or Membership.NotIn } =>
                (Sql)$"SELECT subject FROM {context.Tables.SegmentMembers} WHERE {own}",
            _ => (Sql)$"SELECT DISTINCT subject {history}",
        };
        return new(query, MatchesInside: node.Membership is not (Membership.NotIn or Membership.NeverBeenIn));
    }
}

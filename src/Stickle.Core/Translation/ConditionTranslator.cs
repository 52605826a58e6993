using System.Diagnostics;
using Stickle.Filters;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>Turns one leaf of a filter into SQL, whose text depends on the kind of leaf and never on its values.</summary>
internal static class ConditionTranslator
{
    public static SubjectSet Translate(FilterNode leaf, TranslationContext context) => leaf switch
    {
        AggregateNode aggregate => WindowedQuery.For(aggregate, context),
        DeltaNode { Aggregate: null } delta => ValueChangeQuery.For(delta, context),
        DeltaNode delta => WindowedQuery.For(delta, context),
        AttributeNode attribute => AttributeQuery.For(attribute, context),
        MemberNumberNode members => MemberNumberQuery.For(members, context),
        AttributeHistoryNode history => AttributeHistoryQuery.For(history, context),
        AccountNode account => AccountQuery.For(account, context),
        SampleNode sample => SampleQuery.For(sample, context),
        SegmentNode segment => Members(segment, context),
        _ => throw new UnreachableException(),
    };

    private static SubjectSet Members(SegmentNode node, TranslationContext context)
    {
        var id = context.Segments.ExportedId(context.Model, node.Name);
        Sql subjects = node.Membership is Membership.In or Membership.NotIn
            ? (Sql)$"SELECT subject FROM {context.Tables.SegmentMembers}"
            : (Sql)$"SELECT DISTINCT subject FROM {context.Tables.SegmentHistory}";
        return new(
            $"{subjects} WHERE segment = {id}{context.Restriction}",
            node.Membership is Membership.In or Membership.HasBeenIn);
    }
}

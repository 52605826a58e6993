using System.Diagnostics;
using Stickle.Filters;

namespace Stickle.Translation;

/// <summary>Turns one leaf of a filter into SQL, whose text depends on the kind of leaf and never on its values.</summary>
internal static class ConditionTranslator
{
    public static SubjectSet Translate(FilterNode leaf, TranslationContext context)
    {
        var set = Query(leaf, context);
        set = context.Past?.Define(set, context) ?? set;
        return RawHorizon.Guard(set with { Query = context.Dialect.Joinable(set.Query) }, leaf, context);
    }

    private static SubjectSet Query(FilterNode leaf, TranslationContext context) => leaf switch
    {
        AggregateNode aggregate => WindowedQuery.For(aggregate, context),
        DeltaNode { Aggregate: null } delta => ValueChangeQuery.For(delta, context),
        DeltaNode delta => WindowedQuery.For(delta, context),
        SeenNode seen => SeenQuery.For(seen, context),
        SequenceNode sequence => PairQuery.For(sequence, context) ?? SequenceQuery.For(sequence, context),
        UnfollowedNode unfollowed => PairQuery.For(unfollowed, context) ?? SequenceQuery.For(unfollowed, context),
        RegularNode regular => LifecycleQuery.For(regular, context),
        PauseNode pause => LifecycleQuery.For(pause, context),
        AttributeNode attribute => AttributeQuery.For(attribute, context),
        MemberNumberNode members => MemberNumberQuery.For(members, context),
        AttributeHistoryNode history => AttributeHistoryQuery.For(history, context),
        AccountNode account => AccountQuery.For(account, context),
        SampleNode sample => SampleQuery.For(sample, context),
        SegmentNode segment => MembershipQuery.For(segment, context),
        _ => throw new UnreachableException(),
    };
}

using Stickle.Facts;
using Stickle.Filters;
using Stickle.Groups;
using Stickle.Models;
using Stickle.Segments;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>Filters on a group's members, and on a member's groups.</summary>
internal static class AccountQuery
{
    public static SubjectSet For(AccountNode node, TranslationContext context)
    {
        if (OwnLink(node, context) is { } link)
        {
            return MatchingGroups(link.Group, node, context) with { Through = link };
        }

        var (rows, matches, _) = Related(node, context);
        Sql deciding = node is MembersNode { Quantifier: Quantifier.All } ? (Sql)$"NOT {matches}" : matches;
        Sql owners = $"related.own AS subject FROM {rows} WHERE {deciding}";
        Sql query = node is MembersNode { Quantifier: Quantifier.AtLeast } members
            ? (Sql)$"SELECT {owners} GROUP BY related.own HAVING count(*) >= {members.AtLeast}"
            : (Sql)$"SELECT DISTINCT {owners}";
        return new(query, MatchesInside: node is not MembersNode { Quantifier: Quantifier.All or Quantifier.None });
    }

    /// <summary>
    /// A <c>FROM</c> with a row for each subject, <c>related.own</c>, and each of its members or groups, <c>related.other</c>;
    /// whether that other matches the node's filter; and the others' context.
    /// </summary>
    public static (Sql Rows, Sql Matches, TranslationContext Others) Related(AccountNode node, TranslationContext context)
    {
        var model = OtherModel(node, context.Model, context.Pairs.Catalog);
        return Among(node is MembersNode ? Members(model, context) : Groups(model, context), model, node, context);
    }

    /// <summary>The model that the node's filter is about.</summary>
    public static StickleModel OtherModel(AccountNode node, StickleModel own, GroupCatalog catalog)
    {
        var (what, method, models) = node is MembersNode
            ? ("members", "Members", catalog.MemberModelsOf(own))
            : ("groups", "MemberOf", catalog.GroupModelsOf(own));
        var known = string.Join(", ", models.Select(model => model.Name).Order(StringComparer.Ordinal));
        return (node.Model, models) switch
        {
            (_, []) => throw new StickleInputException(
                $"The model '{own.Name}' has no {what}. State the membership with HasMembers or BelongsTo."),
            (null, [var only]) => only,
            (null, _) => throw new StickleInputException(
                $"The model '{own.Name}' has {what} of several models: {known}. "
                + $"Say which, with Filter.{method}<T> or the key \"model\"."),
            var (name, _) => models.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw new StickleInputException(
                    $"The model '{own.Name}' has no {what} of the model {StoredText.Quote(name)}, only of: {known}."),
        };
    }

    private static (Sql Rows, Sql Matches, TranslationContext Others) Among(
        Sql related, StickleModel model, AccountNode node, TranslationContext context)
    {
        var (others, joins) = (Others(related, model, context), new List<Sql>());
        var matches = Test(node.Filter, others, joins);
        return ($"(\n{related}\n) related{Sql.Join("", joins)}", matches, others);
    }

    private static TranslationContext Others(Sql related, StickleModel model, TranslationContext context)
    {
        SegmentNames.NoteRoute([.. context.Via, context.Model.Id, model.Id]);
        return context with
        {
            Model = model,
            Subjects = null,
            MembersOf = context.IsRestricted ? (Sql)$"SELECT other AS member FROM (\n{related}\n) related" : null,
            Via = [.. context.Via, context.Model.Id],
            JoinsForeignKeys = false,
        };
    }

    // An attribute's test lists those who pass, and needs no table of groups, since a foreign key names only groups that exist.
    private static SubjectSet MatchingGroups(StickleModel group, AccountNode node, TranslationContext context)
    {
        Sql groups = $"SELECT subject AS other FROM (\n{context.Pairs.RowsOf(group, includeHidden: false)}\n) shown";
        if (node.Filter is AttributeNode attribute
            && ConditionTranslator.Translate(attribute, Others(groups, group, context)) is { MatchesInside: true } listed)
        {
            return listed;
        }

        var (all, passes, _) = Among(groups, group, node, context);
        return new($"SELECT related.other AS subject FROM {all} WHERE {passes}", MatchesInside: true);
    }

    // Where each row names its one group, the app's query joins the matching groups, and its table is read only once.
    private static GroupLink? OwnLink(AccountNode node, TranslationContext context) =>
        node is not MembersNode
        && context is { JoinsForeignKeys: true, IsRestricted: false, Past: null, Pairs.Catalog: var catalog }
        && catalog.PathsBetween(context.Model, OtherModel(node, context.Model, catalog)) is [[var link]]
        && link is { ToMember: null, GroupKey: not null }
        && link.Holder == context.Model.EntityType
        && link.Group.EntityType.GetRootType().GetDeclaredQueryFilters().Count == 0
            ? link
            : null;

    private static Sql Members(StickleModel member, TranslationContext context) => $"""
        SELECT subject AS own, member AS other FROM (
        {context.Pairs.Between(member, context.Model, (_, group) => context.RestrictionOf(group))}
        ) pairs
        """;

    // A pair comes from the member's row, which does not show whether its group has a row, or a query filter hides it.
    private static Sql Groups(StickleModel group, TranslationContext context) => $"""
        SELECT pairs.member AS own, pairs.subject AS other FROM (
        {context.Pairs.Between(context.Model, group, (member, _) => context.RestrictionOf(member))}
        ) pairs JOIN (
        {context.Pairs.RowsOf(group, includeHidden: false)}
        ) shown ON shown.subject = pairs.subject
        """;

    // The SQL twin of ConditionWriter, which writes a filter's outermost level as LINQ.
    private static Sql Test(FilterNode node, TranslationContext context, List<Sql> joins)
    {
        switch (node)
        {
            case GroupNode { Children: [] } empty:
                return Sql.Raw(empty.Junction == Junction.All ? "TRUE" : "FALSE");
            case GroupNode group:
                var parts = group.Children.Select(child => Test(child, context, joins));
                return $"({Sql.Join(group.Junction == Junction.All ? " AND " : " OR ", parts)})";
            case NotNode not:
                return $"(NOT {Test(not.Child, context, joins)})";
        }

        var set = ConditionTranslator.Translate(node, context);
        Sql inside = $"(related.other IN (\n{set.Query}\n))";
        if (joins.Count < context.Dialect.MostJoins)
        {
            var alias = Sql.Raw(FormattableString.Invariant($"leaf{joins.Count}"));
            joins.Add($"\nLEFT JOIN (\n{set.Query}\n) {alias} ON {alias}.subject = related.other");
            inside = $"({alias}.subject IS NOT NULL)";
        }

        return set.SideDependsOnValues ? (Sql)$"({inside} = {set.MatchesInside})"
            : set.MatchesInside ? inside
            : (Sql)$"(NOT {inside})";
    }
}

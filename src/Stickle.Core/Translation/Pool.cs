using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>
/// The one way to read facts that a group pools. A read is written once, for whatever model its context has, and is
/// repeated for each model of members. Metric ids, tables and the restriction must all come from the context that it is given.
/// </summary>
internal static class Pool
{
    /// <summary>A subject's own rows and its current members', all under its key. With no members, just the read.</summary>
    /// <param name="context">The subjects' context.</param>
    /// <param name="columns">The read's columns after the first, which is <c>subject</c>.</param>
    /// <param name="read">A query for one model's rows.</param>
    public static Sql Rows(TranslationContext context, Sql columns, Func<TranslationContext, Sql> read) =>
        Sql.UnionAll(MemberRows(context, columns, read).Prepend(read(context)));

    /// <summary>The members' rows alone, as a query for each of their models.</summary>
    public static IEnumerable<Sql> MemberRows(TranslationContext context, Sql columns, Func<TranslationContext, Sql> read) =>
        context.MemberModels.Select(member => Lifted(member, context, columns, read));

    private static Sql Lifted(StickleModel member, TranslationContext context, Sql columns, Func<TranslationContext, Sql> read)
    {
        var pairs = context.Pairs.Between(member, context.Model, (_, group) => context.RestrictionOf(group));
        var facts = read(context with { Model = member, Subjects = null, MembersOf = context.IsRestricted ? pairs : null });
        var (group, groups) = context.Pairs.Catalog.MayRepeat(member, context.Model)
            ? context.Dialect.GroupsByMember(pairs)
            : (Sql.Raw("pairs.subject"), pairs);

        // SQLite keeps the order of a cross join: it reads the facts once, and looks up the groups of each.
        return context.Dialect.Detached($"""
            SELECT {group} AS subject, {columns} FROM (
            {facts}
            ) facts CROSS JOIN (
            {groups}
            ) pairs WHERE pairs.member = facts.subject
            """);
    }
}

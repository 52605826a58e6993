using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Update;
using Stickle.Models;

namespace Stickle.Groups;

/// <summary>An EF relationship that puts the subjects of one model in groups of another.</summary>
/// <param name="Member">The model whose facts are pooled.</param>
/// <param name="Group">The model that pools them.</param>
/// <param name="Holder">The entity type with a row for each membership: the member's own, or a join entity.</param>
/// <param name="ToGroup">The holder's foreign key to the group.</param>
/// <param name="ToMember">A join entity's foreign key to the member. Null where the holder is the member.</param>
internal sealed record GroupLink(
    StickleModel Member,
    StickleModel Group,
    IEntityType Holder,
    IForeignKey ToGroup,
    IForeignKey? ToMember)
{
    /// <summary>The holder's property that has the group's key. Null where the foreign key is to an alternate key.</summary>
    public IProperty? GroupKey => KeyIn(ToGroup, Group);

    /// <summary>Whether two rows can link the same member to the same group.</summary>
    public bool MayRepeat => ToMember is not null
        && !Holder.GetKeys().Any(key => key.Properties.All(ToMember.Properties.Concat(ToGroup.Properties).Contains));

    public string Name => ToMember is null
        ? $"{Holder.ShortName()}.{ToGroup.DependentToPrincipal?.Name ?? ToGroup.Properties[^1].Name}"
        : Holder.ShortName();

    /// <summary>A foreign key may be declared on a class that the model's own derives from, and that other rows share.</summary>
    public static GroupLink Direct(StickleModel member, StickleModel group, IForeignKey key) => new(
        member,
        group,
        member.EntityType.IsAssignableFrom(key.DeclaringEntityType) ? key.DeclaringEntityType : member.EntityType,
        key,
        null);

    public static GroupLink Through(StickleModel member, StickleModel group, IForeignKey toMember, IForeignKey toGroup) =>
        new(member, group, toMember.DeclaringEntityType, toGroup, toMember);

    /// <summary>By name, because each set of a context's options may have an EF model of its own.</summary>
    public bool IsHeldBy(IReadOnlyEntityType type) => type.GetAllBaseTypesInclusive().Any(each => each.Name == Holder.Name);

    /// <summary>
    /// The subjects that a row links and linked, so both groups where a save moves a member. Read it before the save's changes
    /// are accepted. It has none for a row of another type, or behind a foreign key to an alternate key.
    /// </summary>
    public IEnumerable<(StickleModel Model, object Subject)> EndsOf(IUpdateEntry row) =>
        from end in new[] { (Model: Group, Key: GroupKey), (Model: Member, Key: KeyIn(ToMember, Member)) }
        where end.Key is not null && IsHeldBy(row.EntityType)
        let property = row.EntityType.GetProperty(end.Key!.Name)
        from key in row.EntityState == EntityState.Added
            ? [row.GetCurrentValue(property)]
            : new[] { row.GetOriginalValue(property), row.GetCurrentValue(property) }
        let subject = end.Model.SubjectOf(key)
        where subject is not null
        select (end.Model, subject);

    private static IProperty? KeyIn(IForeignKey? key, StickleModel principal) =>
        key?.Properties.Where((_, i) => key.PrincipalKey.Properties[i] == principal.Key).FirstOrDefault();
}

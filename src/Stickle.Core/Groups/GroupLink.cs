using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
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
    public IProperty? GroupKey =>
        ToGroup.Properties.Where((_, i) => ToGroup.PrincipalKey.Properties[i] == Group.Key).FirstOrDefault();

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

    /// <summary>
    /// The stored keys of the groups that a row is in and was in, so both where a save moves a member. Read it before the
    /// save's changes are accepted. It has none for a row of another type, or without a <see cref="GroupKey"/>.
    /// </summary>
    public IEnumerable<object> GroupsIn(EntityEntry row) =>
        GroupKey is { } key && Holder.IsAssignableFrom(row.Metadata) && row.Property(key) is var value
            ? new[] { value.OriginalValue, value.CurrentValue }.OfType<object>().Select(Group.Store).Distinct()
            : [];
}

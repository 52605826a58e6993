using Microsoft.EntityFrameworkCore.Metadata;
using Stickle.Models;

namespace Stickle.Groups;

/// <summary>Finds the relationships that the app has named.</summary>
internal static class StatedLinks
{
    public static GroupLink? Resolve(ModelSetting setting, ModelCatalog models) => setting switch
    {
        StatedNavigation stated => Resolve(stated, models),
        StatedJoin stated => Resolve(stated, models),
        _ => null,
    };

    private static GroupLink Resolve(StatedNavigation stated, ModelCatalog models)
    {
        var (own, target) = (models.Of(stated.EntityType), models.Of(stated.Target));
        var (member, group) = stated.TargetIsGroup ? (own, target) : (target, own);
        var type = EntityTypeOf(stated.EntityType, own);
        if (type.FindSkipNavigation(stated.Property) is { } many && models.Find(many.TargetEntityType.ClrType) == target)
        {
            var toGroups = stated.TargetIsGroup ? many : many.Inverse;
            return GroupLink.Through(member, group, toGroups.ForeignKey, toGroups.Inverse.ForeignKey);
        }

        var key = stated.TargetIsGroup ? KeyTo(group, type, stated.Property, models)
            : type.FindNavigation(stated.Property) is { IsOnDependent: false } members
                && models.Find(members.TargetEntityType.ClrType) == member ? members.ForeignKey
            : throw new InvalidOperationException(
                $"{type.ClrType.Name}.{stated.Property} cannot hold members: it is not a collection navigation to "
                    + $"{stated.Target.Name}. For a join entity, use BelongsTo<TGroup, TJoin> on the model of the members.");
        return key.IsUnique
            ? throw new InvalidOperationException(
                $"{type.ClrType.Name}.{stated.Property} is one-to-one, so it makes no group. "
                    + "Name a many-to-one or a many-to-many.")
            : GroupLink.Direct(member, group, key);
    }

    private static GroupLink Resolve(StatedJoin stated, ModelCatalog models)
    {
        var (member, group) = (models.Of(stated.EntityType), models.Of(stated.Group));
        var join = EntityTypeOf(stated.Join, member);
        var (toMember, toGroup) = (KeyTo(member, join, stated.ToMember, models), KeyTo(group, join, stated.ToGroup, models));
        return new(member, group, join, toGroup, toMember);
    }

    private static IEntityType EntityTypeOf(Type type, StickleModel sibling) =>
        sibling.EntityType.Model.FindEntityType(type) ?? throw new InvalidOperationException(
            $"{type.Name} is not an entity of the DbContext that was given to AddStickle. Add a DbSet<{type.Name}> to it.");

    private static IForeignKey KeyTo(StickleModel target, IEntityType from, string property, ModelCatalog models) =>
        from.GetForeignKeys().FirstOrDefault(key =>
            models.Find(key.PrincipalEntityType.ClrType) == target
            && (key.DependentToPrincipal?.Name == property || key.Properties.Any(part => part.Name == property)))
        ?? throw new InvalidOperationException(
            $"{from.ClrType.Name}.{property} is not a navigation or a foreign key that refers to "
                + $"{target.EntityType.ClrType.Name}. Name one that is, or configure the relationship in OnModelCreating.");
}

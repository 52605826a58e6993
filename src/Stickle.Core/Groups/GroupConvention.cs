using Microsoft.EntityFrameworkCore.Metadata;
using Stickle.Models;

namespace Stickle.Groups;

/// <summary>The relationships that could make a group with no configuration. People are no one's group by convention.</summary>
internal static class GroupConvention
{
    private static readonly string[] People =
        ["Customer", "Client", "Person", "Member", "Contact", "Employee", "Subscriber", "Visitor", "Student", "Player"];

    public static IEnumerable<GroupLink> Candidates(ModelCatalog models) =>
        from member in models.All
        from owner in models.All
        where member != owner
        from link in ManyToOne(member, owner, models).Concat(ManyToMany(member, owner, models)).Distinct()
        select link;

    /// <summary>
    /// Among several relationships of two models, one called just <c>Company</c> or <c>Companies</c> stands out.
    /// </summary>
    public static bool IsNamedAfterGroup(GroupLink link)
    {
        var name = link.Group.EntityType.ClrType.Name;
        return link.ToMember is null
            ? link.ToGroup.DependentToPrincipal?.Name == name || link.GroupKey?.Name == name + "Id"
            : link.ToMember.GetReferencingSkipNavigations().Any(
                many => many.Name == name + "s" || many.Name == name + "es" || many.Name == name[..^1] + "ies");
    }

    private static IEnumerable<GroupLink> ManyToOne(StickleModel member, StickleModel owner, ModelCatalog models) =>
        from type in member.EntityType.GetDerivedTypesInclusive()
        from key in type.GetForeignKeys()
        where IsManyTo(owner, key, models) && (Personhood(owner) == 0 || Personhood(member) > Personhood(owner))
        select GroupLink.Direct(member, owner, key);

    // Without skip navigations, an entity that merely refers to both, such as an invoice, is told apart by its key.
    private static IEnumerable<GroupLink> ManyToMany(StickleModel member, StickleModel owner, ModelCatalog models) =>
        from type in member.EntityType.Model.GetEntityTypes()
        where Personhood(member) > Personhood(owner)
        from toMember in type.GetDeclaredForeignKeys().Where(key => IsManyTo(member, key, models))
        from toGroup in type.GetDeclaredForeignKeys().Where(key => IsManyTo(owner, key, models))
        where toMember.GetReferencingSkipNavigations().Any(many => many.Inverse.ForeignKey == toGroup)
            || type.FindPrimaryKey()?.Properties.ToHashSet().SetEquals(toMember.Properties.Concat(toGroup.Properties)) == true
        select GroupLink.Through(member, owner, toMember, toGroup);

    private static bool IsManyTo(StickleModel model, IForeignKey key, ModelCatalog models) =>
        !key.IsUnique && models.Find(key.PrincipalEntityType.ClrType) == model;

    // Users outrank other people, because a customer with users of its own is a company.
    private static int Personhood(StickleModel model)
    {
        var names = new List<string>();
        for (var type = model.EntityType.ClrType; type is not null; type = type.BaseType)
        {
            names.Add(type.Name.Split('`')[0]);
        }

        bool IsCalled(string word) =>
            model.Name.Equals(word, StringComparison.OrdinalIgnoreCase)
            || names.Exists(name => name.EndsWith(word, StringComparison.Ordinal));
        return IsCalled("User") ? 2 : People.Any(IsCalled) ? 1 : 0;
    }
}

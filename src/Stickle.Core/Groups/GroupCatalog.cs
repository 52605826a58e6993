using Stickle.Models;
using Stickle.Segments;

namespace Stickle.Groups;

/// <summary>Which models are members of which. The members of a member are members too, and there is no circle.</summary>
internal sealed class GroupCatalog
{
    private readonly List<GroupLink> _links = [];
    private readonly List<string> _doubts = [];

    public GroupCatalog(ModelCatalog models, IReadOnlyList<ModelSetting> settings)
    {
        foreach (var link in settings.Select(setting => StatedLinks.Resolve(setting, models)).OfType<GroupLink>().Distinct())
        {
            _links.Add(Circle(link, _links) is { } circle
                ? throw new InvalidOperationException($"A model cannot be a member of itself: {circle}. Remove one of these.")
                : link);
        }

        var without = settings.OfType<NoGroupConvention>().Select(setting => models.Of(setting.EntityType)).ToList();
        AddByConvention(
            GroupConvention
                .Candidates(models)
                .Where(link =>
                    !without.Contains(link.Member)
                    && !without.Contains(link.Group)
                    && !_links.Exists(stated => Ends(stated) == Ends(link))));
        Paths = [.. _links.SelectMany(link => PathsFrom(link, _links))];
        StatefulFilters =
        [
            .. from entity in models.All.Take(1).SelectMany(model => model.EntityType.Model.GetEntityTypes())
               from filter in entity.GetDeclaredQueryFilters()
               where filter is { Key: not null, Expression: not null } && QueryFilterNaming.ReadsContext(filter.Expression)
               select filter.Key!,
        ];
    }

    /// <summary>
    /// Every relationship that makes a group. A save that changes a holder's row may change its groups' answers.
    /// </summary>
    public IReadOnlyList<GroupLink> Links => _links;

    /// <summary>Every chain of links from a member up to a group.</summary>
    public IReadOnlyList<GroupLink[]> Paths { get; }

    /// <summary>The names of the global query filters that read the context's state.</summary>
    public IReadOnlyList<string> StatefulFilters { get; }

    /// <summary>What the convention left alone because it could not tell what the app means.</summary>
    public IReadOnlyList<string> Doubts => _doubts;

    public IReadOnlyList<StickleModel> MemberModelsOf(StickleModel group) =>
        [.. Paths.Where(path => path[^1].Group == group).Select(path => path[0].Member).Distinct()];

    public IReadOnlyList<StickleModel> GroupModelsOf(StickleModel member) =>
        [.. Paths.Where(path => path[0].Member == member).Select(path => path[^1].Group).Distinct()];

    public IReadOnlyList<GroupLink[]> PathsBetween(StickleModel member, StickleModel group) =>
        [.. Paths.Where(path => path[0].Member == member && path[^1].Group == group)];

    /// <summary>Whether a member can reach one group in two ways.</summary>
    public bool MayRepeat(StickleModel member, StickleModel group) =>
        PathsBetween(member, group) is not [var path]
        || (path is [var link] ? link.MayRepeat : path.Any(step => step.ToMember is not null));

    public void ThrowIfNoMembers(StickleModel group)
    {
        if (MemberModelsOf(group) is [])
        {
            throw new StickleInputException(
                $"The model '{group.Name}' has no members. Ask this of a group, such as a company, "
                    + "or state its members with HasMembers or BelongsTo.");
        }
    }

    private static (int, int) Ends(GroupLink link) =>
        (Math.Min(link.Member.Id, link.Group.Id), Math.Max(link.Member.Id, link.Group.Id));

    private static IEnumerable<GroupLink[]> PathsFrom(GroupLink first, List<GroupLink> links) =>
    [
        [first],
        .. from next in links
           where next.Member == first.Group && next != first
           from rest in PathsFrom(next, links.FindAll(link => link.Member != first.Member))
           select (GroupLink[])[first, .. rest],
    ];

    private static string? Circle(GroupLink link, List<GroupLink> links) =>
        PathsFrom(link, links).FirstOrDefault(path => path[^1].Group == link.Member) is { } circle
            ? $"{link.Member.Name} → {string.Join(" → ", circle.Select(step => $"{step.Group.Name} ({step.Name})"))}"
            : null;

    private void AddByConvention(IEnumerable<GroupLink> candidates)
    {
        var clear = new List<GroupLink>();
        foreach (var rivals in candidates.GroupBy(Ends).Select(same => same.ToList()))
        {
            if ((rivals is [_] ? rivals : rivals.FindAll(GroupConvention.IsNamedAfterGroup)) is [var only])
            {
                clear.Add(only);
            }
            else
            {
                Doubt($"{rivals[0].Member.Name} and {rivals[0].Group.Name} are related in several ways: "
                    + string.Join(", ", rivals.Select(link => link.Name)));
            }
        }

        List<GroupLink> all = [.. _links, .. clear];
        foreach (var link in clear)
        {
            if (Circle(link, all) is { } circle)
            {
                Doubt($"{link.Name} is part of a circle: {circle}");
            }
            else
            {
                _links.Add(link);
            }
        }
    }

    private void Doubt(string reason) => _doubts.Add(
        $"No facts are pooled where {reason}. State the membership with BelongsTo, or call WithoutGroupConvention.");
}

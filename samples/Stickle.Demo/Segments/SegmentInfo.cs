using System.Reflection;
using Stickle;

namespace Demo.Segments;

/// <summary>A segment class of this app, as its pages and its console output show it.</summary>
public sealed record SegmentInfo(string Id, string Name, string Description, bool OfCompanies)
{
    public static IReadOnlyList<SegmentInfo> All { get; } =
    [
        .. from type in typeof(SegmentInfo).Assembly.GetTypes()
           let metadata = type.GetCustomAttribute<StickleSegmentMetadataAttribute>()
           where metadata is not null
           let ofCompanies = type.IsSubclassOf(typeof(Segment<Company>))
           orderby ofCompanies, metadata.Name
           select new SegmentInfo(type.Name, metadata.Name ?? type.Name, metadata.Description ?? "", ofCompanies),
    ];

    public string Unit => OfCompanies ? "companies" : "users";

    /// <summary>Those who were in it at its last export.</summary>
    public IQueryable<TEntity> Members<TEntity>(IQueryable<TEntity> entities)
        where TEntity : class, IStickleEntity => entities.StickleWhere(Filter.Segment(Id).IsInSegment());
}

using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "High value at risk", Description = "Both high-value and at risk", ExportInterval = 60)]
public sealed class HighValueAtRisk : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Segment<HighValueCustomers>().IsInSegment() & Filter.Segment<AtRiskCustomers>().IsInSegment());
}

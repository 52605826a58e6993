using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "High-value customers", Description = "Lifetime value above 5,000")]
public sealed class HighValueCustomers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Number("lifetime_value").GreaterThan(5_000));
}

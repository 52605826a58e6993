using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "At-risk customers", Description = "Paying over 500 a month, but gone quiet", ExportInterval = 60)]
public sealed class AtRiskCustomers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Number("mrr").GreaterThan(500))
        .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).LessThan(2));
}

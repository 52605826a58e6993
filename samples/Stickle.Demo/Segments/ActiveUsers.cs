using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Active users", Description = "Viewed a page in the last 7 days")]
public sealed class ActiveUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.EventCount("page_view").Count().InLast(TimeSpan.FromDays(7)).GreaterThan(0));
}

using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Inactive users", Description = "No session in the last 30 days")]
public sealed class InactiveUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).EqualTo(0));
}

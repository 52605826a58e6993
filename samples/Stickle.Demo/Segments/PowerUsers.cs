using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Power users", Description = "Over 20 sessions and 100 feature uses in 30 days")]
public sealed class PowerUsers : Segment<User>
{
    private static readonly TimeSpan Month = TimeSpan.FromDays(30);

    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.SessionCount().Count().InLast(Month).GreaterThan(20))
        .StickleWhere(Filter.EventCount("feature_used").Count().InLast(Month).GreaterThan(100));
}

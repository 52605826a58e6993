using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Engaged trials", Description = "On trial, and shared over 3 reports in 7 days")]
public sealed class EngagedTrialUsers(TimeProvider clock) : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        return users
            .Where(user => user.Subscription == Subscription.Trial && user.TrialEndsAt > now)
            .StickleWhere(Filter.EventCount("report_shared").Count().InLast(TimeSpan.FromDays(7)).GreaterThan(3));
    }
}

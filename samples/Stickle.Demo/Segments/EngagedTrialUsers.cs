using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Engaged trials", Description = "On trial, and shared over 3 reports in 7 days")]
public sealed class EngagedTrialUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Text("subscription").EqualTo(nameof(Subscription.Trial)))
        .StickleWhere(Filter.EventCount("report_shared").Count().InLast(TimeSpan.FromDays(7)).GreaterThan(3));
}

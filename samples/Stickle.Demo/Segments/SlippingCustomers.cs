using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Slipping customers", Description = "Paying, away for 14 days, and viewing fewer pages")]
public sealed class SlippingCustomers(TimeProvider clock) : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var fortnightAgo = now.AddDays(-14);
        return users
            .Where(user => user.Subscription == Subscription.Paying && user.LastSignInAt < fortnightAgo)
            .StickleWhere(Filter.EventCount("page_view").Count().Decreased()
                .BetweenDateRanges(compareTo: (now.AddDays(-60), now.AddDays(-30)), current: (now.AddDays(-30), now)));
    }
}

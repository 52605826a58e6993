using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Slipping customers", Description = "Paying, away for 14 days, and viewing fewer pages")]
public sealed class SlippingCustomers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Text("subscription").EqualTo(nameof(Subscription.Paying)))
        .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(14)).EqualTo(0))
        .StickleWhere(Filter.EventCount("page_view").Count().Decreased()
            .BetweenDateRanges(compareTo: ("-60d", "-30d"), current: ("-30d", "now")));
}

using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Active on Premium", Description = "Verified, with over 10 feature uses in 14 days")]
public sealed class PremiumActiveUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Text("plan").EqualTo(nameof(Plan.Premium)) & Filter.Boolean("email_verified").IsTrue())
        .StickleWhere(Filter.EventCount("feature_used").Count().InLast(TimeSpan.FromDays(14)).GreaterThan(10));
}

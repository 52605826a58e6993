using Stickle;

namespace Demo.Segments;

[StickleSegmentMetadata(Name = "Active on Premium", Description = "Verified, with over 10 feature uses in 14 days")]
public sealed class PremiumActiveUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .Where(user => user.Plan == Plan.Premium && user.EmailVerified)
        .StickleWhere(Filter.EventCount("feature_used").Count().InLast(TimeSpan.FromDays(14)).GreaterThan(10));
}

namespace Stickle.Tests.Examples;

[StickleSegmentMetadata(Name = "New users", Description = "Joined in the past week", ExportInterval = 360)]
public sealed class NewUsers(TimeProvider clock) : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users)
    {
        var since = clock.GetUtcNow().UtcDateTime.AddDays(-7);
        return users.Where(user => user.CreatedAt >= since);
    }
}

public sealed class LoggedInLately(TimeProvider clock) : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users)
    {
        var since = clock.GetUtcNow().UtcDateTime.AddDays(-7);
        return users.Where(user => user.LastLoginAt >= since);
    }
}

public sealed class ActiveUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) =>
        users.StickleWhere(Filter.EventCount("page_view").Count().InLast(TimeSpan.FromDays(7)).GreaterThan(0));
}

public sealed class InactiveUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) =>
        users.StickleWhere(Filter.Segment<ActiveUsers>().IsNotInSegment());
}

public sealed class TopCustomers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) =>
        users.StickleWhere(Filter.Number("lifetime_value").GreaterThan(10_000));
}

public sealed class HighValueCustomers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) =>
        users.StickleWhere(Filter.Number("lifetime_value").GreaterThan(5_000));
}

[StickleSegmentMetadata(ExportInterval = 60)]
public sealed class AtRiskCustomers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Number("mrr").GreaterThan(500))
        .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).LessThan(2));
}

public sealed class PremiumActiveUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .Where(user => user.Plan == "premium" && user.EmailVerifiedAt != null)
        .StickleWhere(Filter.EventCount("feature_used").Count().InLast(TimeSpan.FromDays(14)).GreaterThan(10));
}

public sealed class FadingCustomers(TimeProvider clock) : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users)
    {
        var quietSince = clock.GetUtcNow().UtcDateTime.AddDays(-14);
        return users
            .Where(user => user.LastLoginAt < quietSince && user.Status == "active")
            .StickleWhere(Filter.EventCount("page_view").Count().Decreased()
                .BetweenDateRanges(("-60d", "-30d"), ("-30d", "now")));
    }
}

public sealed class EngagedTrialUsers(TimeProvider clock) : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        return users
            .Where(user => user.Status == "trial" && user.TrialEndsAt > now)
            .StickleWhere(Filter.EventCount("key_feature_used").Count().BetweenDates(now.AddDays(-7), now).GreaterThan(3));
    }
}

public sealed class PowerUsers : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).GreaterThan(20))
        .StickleWhere(Filter.EventCount("feature_used").Count().InLast(TimeSpan.FromDays(30)).GreaterThan(100));
}

public sealed class IdealCustomerProfile : Segment<Company>
{
    private static readonly string[] Industries = ["technology", "saas", "software"];

    public override IQueryable<Company> Build(IQueryable<Company> companies) => companies
        .Where(company => company.EmployeeCount >= 50 && company.EmployeeCount <= 500 && Industries.Contains(company.Industry))
        .StickleWhere(Filter.Number("monthly_active_users").GreaterThan(10))
        .StickleWhere(Filter.Number("mrr").GreaterThan(1_000));
}

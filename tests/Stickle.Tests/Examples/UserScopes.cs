namespace Stickle.Tests.Examples;

public static class UserScopes
{
    public static IQueryable<User> Active(this IQueryable<User> users) =>
        users.StickleWhere(Filter.RequestCount("/dashboard").Count().InLast(TimeSpan.FromDays(7)).GreaterThan(0));

    public static IQueryable<User> PowerUsers(this IQueryable<User> users) => users.StickleWhere(q => q
        .StickleWhere(Filter.EventCount("button:click").Count().InLast(TimeSpan.FromDays(30)).GreaterThan(100))
        .StickleOrWhere(Filter.Number("purchase_amount").Sum().InLast(TimeSpan.FromDays(30)).GreaterThan(500)));

    public static IQueryable<User> HighValue(this IQueryable<User> users) =>
        users.StickleWhere(Filter.Number("purchase_amount").Sum().InLast(TimeSpan.FromDays(365)).GreaterThan(1000));

    public static IQueryable<User> Growing(this IQueryable<User> users) => users.StickleWhere(
        Filter.EventCount("page:view").Count().Increased().BetweenDateRanges(("-60d", "-30d"), ("-30d", "now")).GreaterThan(5));

    public static IQueryable<User> Premium(this IQueryable<User> users) =>
        users.StickleWhere(Filter.Boolean("is_premium").IsTrue());

    public static IQueryable<User> LikelyToChurn(this IQueryable<User> users) => users
        .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).LessThan(3))
        .StickleWhere(Filter.EventCount("purchase:completed").Count().InLast(TimeSpan.FromDays(60)).EqualTo(0));

    public static IQueryable<User> LastSeenActive(this IQueryable<User> users) =>
        users.StickleWhere(Filter.Segment("ActiveUsers").IsInSegment());

    public static IQueryable<User> EngagedCustomers(this IQueryable<User> users) => users
        .StickleWhere(Filter.Segment("HighEngagement").IsInSegment())
        .StickleWhere(Filter.Segment("RecentPurchasers").IsInSegment());
}

namespace Stickle.Tests.Examples;

public class FilterExamples(FilterExamples.Facts apps) : IClassFixture<FilterExamples.Facts>
{
    private static readonly DateTimeOffset Now = TestApp.Noon;
    private static readonly (StickleTime, StickleTime) ThisWeek = (Now.AddDays(-7), Now);
    private static readonly (StickleTime, StickleTime) LastWeek = (Now.AddDays(-14), Now.AddDays(-7));
    private static readonly (StickleTime, StickleTime) ThisMonth = (Now.AddMonths(-1), Now);
    private static readonly (StickleTime, StickleTime) LastMonth = (Now.AddMonths(-2), Now.AddMonths(-1));

    [Theory, OnBoth]
    public async Task Heavy_clickers_or_those_who_come_more_often(Db kind)
    {
        using var scope = apps[kind].Host.Services.CreateStickleScope();
        var now = Now;

        var users = await User.Query()
            .StickleWhere(Filter.EventCount("clicked:help").Avg().GreaterThan(5).BetweenDates(now.AddDays(-14), now.AddDays(-7)))
            .StickleOrWhere(Filter.SessionCount().Sum().Increased().GreaterThan(5)
                .BetweenDateRanges(compareTo: (now.AddDays(-14), now.AddDays(-7)), current: (now.AddDays(-7), now)))
            .ToListAsync();

        Assert.Equal([1, 5], users.Select(user => user.Id).Order());
    }

    [Theory, OnBoth]
    public async Task Flags(Db db)
    {
        await apps[db].FindsAsync([1], Filter.Boolean("email_verified").IsTrue());
        await apps[db].FindsAsync([2, 3], Filter.Boolean("is_premium").IsFalse());
        await apps[db].FindsAsync([1, 3], Filter.Boolean("newsletter_subscribed").IsNotNull());
    }

    [Theory, OnBoth]
    public async Task Birthdays_and_expired_trials(Db db)
    {
        await apps[db].FindsAsync([3, 4], Filter.Date("birth_date").IsAfter("1990-01-01"));
        await apps[db].FindsAsync([1], Filter.Date("trial_expires").IsBefore(Now));
        await apps[db].FindsAsync([2, 3], Filter.Date("birth_date").Between("1980-01-01", "1990-12-31"));
    }

    [Theory, OnBoth]
    public async Task Recent_logins_old_accounts_and_the_last_hour(Db db)
    {
        await apps[db].FindsAsync([2], Filter.Datetime("last_login").IsAfter(Now.AddDays(-1)));
        await apps[db].FindsAsync([1], Filter.Datetime("created_at").IsBefore(Now.AddDays(-7)));
        await apps[db].FindsAsync([2, 3], Filter.Datetime("last_activity").Between(Now.AddHours(-1), Now));
    }

    [Theory, OnBoth]
    public async Task Frequent_long_and_rising_events(Db db)
    {
        var app = apps[db];

        await app.FindsAsync([1], Filter.EventCount("clicked:buy").Count().BetweenDates(Now.AddDays(-30), Now).GreaterThan(5));
        await app.FindsAsync([2], Filter.EventValue("session:duration").Avg().BetweenDates(Now.AddDays(-7), Now).GreaterThan(10));
        await app.FindsAsync(
            [1, 3], Filter.EventCount("clicked:product").Sum().Increased().BetweenDateRanges(LastWeek, ThisWeek).GreaterThan(0));
    }

    [Theory, OnBoth]
    public async Task Scores_and_spending(Db db)
    {
        var (app, amount) = (apps[db], Filter.Number("purchase_amount"));
        var (thisQuarter, lastQuarter) = ((Now.AddMonths(-3), Now), (Now.AddMonths(-6), Now.AddMonths(-3)));

        await app.FindsAsync([3, 4], Filter.Number("score").GreaterThan(100));
        await app.FindsAsync([2, 3], Filter.Number("score").Between(50, 150));
        await app.FindsAsync([1], amount.Avg().BetweenDates(Now.AddDays(-30), Now).GreaterThan(500));
        await app.FindsAsync([2], amount.Sum().Increased().BetweenDateRanges(LastMonth, ThisMonth).GreaterThan(100));
        await app.FindsAsync([2], amount.Max().Decreased().BetweenDateRanges(lastQuarter, thisQuarter).GreaterThan(0));
    }

    [Theory, OnBoth]
    public async Task Busy_and_rising_paths(Db db)
    {
        var app = apps[db];

        await app.FindsAsync([1], Filter.RequestCount("/api/data").Count().BetweenDates(Now.AddDays(-7), Now).GreaterThan(10));
        await app.FindsAsync(
            [3], Filter.RequestCount("/dashboard").Sum().Increased().BetweenDateRanges(LastWeek, ThisWeek).GreaterThan(0));
    }

    [Theory, OnBoth]
    public async Task Many_and_rising_sessions(Db db)
    {
        await apps[db].FindsAsync([5, 6], Filter.SessionCount().Count().BetweenDates(Now.AddDays(-30), Now).GreaterThan(5));
        await apps[db].FindsAsync(
            [1, 2, 3, 4, 5], Filter.SessionCount().Sum().Increased().BetweenDateRanges(LastMonth, ThisMonth).GreaterThan(0));
    }

    [Theory, OnBoth]
    public async Task Employers_biographies_and_titles(Db db)
    {
        await apps[db].FindsAsync([1], Filter.Text("company").EqualTo("Example Ltd"));
        await apps[db].FindsAsync([1, 3], Filter.Text("bio").Contains("developer"));
        await apps[db].FindsAsync([2], Filter.Text("job_title").BeginsWith("Senior"));
    }

    public sealed class Facts : ExampleApp
    {
        protected override async Task FillAsync(TestApp<ShopDb> app)
        {
            await app.AddAsync([.. Enumerable.Range(1, 7).Select(id => new User { Id = id })]);
            await Task.WhenAll([.. Attributes(app), .. Activity(app)]);
        }

        private static Task[] Attributes(TestApp<ShopDb> app) =>
        [
            app.EachHadAsync("email_verified", true, false, null),
            app.EachHadAsync("is_premium", true, false, "false"),
            app.EachHadAsync("newsletter_subscribed", true, null, false),
            app.EachHadAsync("birth_date", "1979-12-31", "1990-01-01", new DateOnly(1990, 12, 31), "1991-01-01"),
            app.EachHadAsync("trial_expires", "2026-06-14", Now.AddHours(-1), "2026-06-16"),
            app.EachHadAsync("last_login", Now.AddDays(-1), Now.AddHours(-23)),
            app.EachHadAsync("created_at", Now.AddDays(-8), Now.AddDays(-7)),
            app.EachHadAsync("last_activity", Now.AddMinutes(-61), Now.AddHours(-1), Now, Now.AddSeconds(1)),
            app.EachHadAsync("score", 49, 100, 150, 151),
            app.EachHadAsync("company", "Example Ltd", "example ltd", "Example Ltd."),
            app.EachHadAsync("bio", "Web developer", "Designer", "Developer of games"),
            app.EachHadAsync("job_title", "Not senior", "Senior analyst"),
            app.HadAsync(1, "purchase_amount", 600, daysAgo: 5), app.HadAsync(1, "purchase_amount", 500, daysAgo: 40),
            app.HadAsync(1, "purchase_amount", 600, daysAgo: 120),
            app.HadAsync(2, "purchase_amount", 900, daysAgo: 5), app.HadAsync(2, "purchase_amount", 100, daysAgo: 6),
            app.HadAsync(2, "purchase_amount", 950, daysAgo: 120),
            app.HadAsync(3, "purchase_amount", 700, daysAgo: 120),
        ];

        private static Task[] Activity(TestApp<ShopDb> app) =>
        [
            app.DidAsync(1, "clicked:help", times: 6, daysAgo: 10),
            app.DidAsync(2, "clicked:help", times: 6, daysAgo: 10), app.DidAsync(2, "clicked:help", times: 4, daysAgo: 9),
            app.DidAsync(1, "clicked:buy", times: 6, daysAgo: 29),
            app.DidAsync(2, "clicked:buy", times: 5, daysAgo: 1), app.DidAsync(2, "clicked:buy", times: 1, daysAgo: 30.1),
            app.DidAsync(1, "session:duration", times: 11, daysAgo: 1, value: 10),
            app.DidAsync(2, "session:duration", times: 1, daysAgo: 1, value: 10.5m),
            app.DidAsync(1, "clicked:product", times: 1, daysAgo: 8), app.DidAsync(1, "clicked:product", times: 2, daysAgo: 1),
            app.DidAsync(2, "clicked:product", times: 2, daysAgo: 8), app.DidAsync(2, "clicked:product", times: 2, daysAgo: 1),
            app.DidAsync(3, "clicked:product", times: 1, daysAgo: 7),
            app.RequestedAsync(1, "/api/data", times: 11, daysAgo: 2), app.RequestedAsync(2, "/api/data", times: 10, daysAgo: 2),
            app.RequestedAsync(3, "/dashboard", times: 2, daysAgo: 2), app.RequestedAsync(3, "/dashboard", times: 1, daysAgo: 9),
            app.RequestedAsync(4, "/dashboard", times: 1, daysAgo: 2), app.RequestedAsync(4, "/dashboard", times: 3, daysAgo: 9),
            app.VisitedAsync(5, times: 6, daysAgo: 2),
            app.VisitedAsync(6, times: 6, daysAgo: 2), app.VisitedAsync(6, times: 1, daysAgo: 9),
            app.VisitedAsync(6, times: 7, daysAgo: 40),
        ];
    }
}

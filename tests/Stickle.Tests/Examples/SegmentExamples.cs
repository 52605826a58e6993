using static Stickle.Tests.Examples.Story;

namespace Stickle.Tests.Examples;

public class SegmentExamples(SegmentExamples.Facts apps) : IClassFixture<SegmentExamples.Facts>
{
    [Theory]
    [OnBoth(nameof(NewUsers), new[] { 1 })]
    [OnBoth(nameof(LoggedInLately), new[] { 1, 2 })]
    [OnBoth(nameof(ActiveUsers), new[] { 1, 3 })]
    [OnBoth(nameof(TopCustomers), new[] { 1 })]
    [OnBoth(nameof(HighValueCustomers), new[] { 1, 2 })]
    [OnBoth(nameof(AtRiskCustomers), new[] { 2, 4 })]
    [OnBoth(nameof(PremiumActiveUsers), new[] { 1 })]
    [OnBoth(nameof(FadingCustomers), new[] { 3 })]
    [OnBoth(nameof(EngagedTrialUsers), new[] { 6 })]
    [OnBoth(nameof(PowerUsers), new[] { 1 })]
    public Task An_exported_class_holds_the_users_that_it_describes(Db db, string name, int[] members) =>
        apps[db].FindsAsync(members, Filter.Segment(name).IsInSegment());

    [Theory, OnBoth]
    public async Task A_segment_may_be_of_companies(Db db)
    {
        var ideal = apps[db].Db.Companies.StickleWhere(Filter.Segment<IdealCustomerProfile>().IsInSegment());

        Assert.Equal([1, 2], await ideal.Select(company => company.Id).OrderBy(key => key).ToListAsync());
    }

    [Theory, OnBoth]
    public async Task Membership_is_asked_about_now_or_ever(Db db)
    {
        var app = apps[db];

        await app.FindsAsync([1, 3], Filter.Segment("InactiveUsers").IsNotInSegment());
        await app.FindsAsync([1, 2, 3], Filter.Segment("ActiveUsers").HasBeenInSegment());
        await app.FindsAsync([1, 5], Filter.Segment("PowerUsers").HasBeenInSegment());
        await app.FindsAsync([2, 3, 4, 6, 7, 8], Filter.Segment("PowerUsers").NeverBeenInSegment());
        Assert.True(await app.Db.Users.StickleWhere(Filter.Segment("ActiveUsers").HasBeenInSegment()).AnyAsync());
    }

    [Theory, OnBoth]
    public Task Memberships_combine(Db db) => apps[db].Db.Users
        .StickleWhere(Filter.Segment<HighValueCustomers>().IsInSegment())
        .StickleWhere(Filter.Segment<AtRiskCustomers>().IsInSegment())
        .AreAsync(2);

    [Theory, OnBoth]
    public async Task Membership_is_as_old_as_its_export_while_a_filter_is_current(Db db)
    {
        await apps[db].FindsAsync([1, 3], Filter.Segment<ActiveUsers>().IsInSegment());
        await apps[db].FindsAsync([1, 3, 8], Filter.SessionCount().Count().InLast(TimeSpan.FromDays(7)).GreaterThan(0));
    }

    public sealed class Facts : ExampleApp
    {
        protected override Type[] Segments =>
        [
            .. typeof(Facts).Assembly.GetTypes()
                .Where(type => type.Namespace == typeof(Facts).Namespace && type.IsAssignableTo(typeof(ISegment))),
        ];

        protected override DateTimeOffset Start => TestApp.Noon.AddDays(-5);

        protected override async Task FillAsync(TestApp<ShopDb> app)
        {
            await app.AddAsync(
                new User
                {
                    Id = 1,
                    CreatedAt = DaysAgo(7),
                    LastLoginAt = DaysAgo(0),
                    Plan = "premium",
                    EmailVerifiedAt = DaysAgo(6),
                },
                new User { Id = 2, CreatedAt = DaysAgo(8), LastLoginAt = DaysAgo(7), Status = "active", Plan = "premium" },
                new User
                {
                    Id = 3,
                    LastLoginAt = DaysAgo(15),
                    Status = "active",
                    Plan = "premium",
                    EmailVerifiedAt = DaysAgo(99),
                },
                new User { Id = 4, LastLoginAt = DaysAgo(15), Status = "active" },
                new User { Id = 5, LastLoginAt = DaysAgo(15), Status = "cancelled" },
                new User { Id = 6, Status = "trial", TrialEndsAt = DaysAgo(-1) },
                new User { Id = 7, Status = "trial", TrialEndsAt = DaysAgo(1) },
                new User { Id = 8, Status = "trial", TrialEndsAt = DaysAgo(-1) });
            await Task.WhenAll(
                app.EachHadAsync("lifetime_value", 10_001, 10_000, 5_000), app.EachHadAsync("mrr", 900, 501, 900, 900, 500),
                app.DidAsync(1, "page_view", times: 1, daysAgo: 1), app.DidAsync(2, "page_view", times: 1, daysAgo: 8),
                app.DidAsync(3, "page_view", times: 1, daysAgo: 6),
                Task.WhenAll(Enumerable.Range(2, 4).Select(id => app.DidAsync(id, "page_view", times: 2, daysAgo: 40))),
                app.DidAsync(4, "page_view", times: 2, daysAgo: 20),
                app.VisitedAsync(1, times: 21, daysAgo: 1), app.VisitedAsync(2, times: 1, daysAgo: 20),
                app.VisitedAsync(3, times: 2, daysAgo: 6), app.VisitedAsync(5, times: 21, daysAgo: 32),
                app.DidAsync(1, "feature_used", times: 101, daysAgo: 2), app.DidAsync(2, "feature_used", times: 101, daysAgo: 2),
                app.DidAsync(3, "feature_used", times: 10, daysAgo: 2), app.DidAsync(5, "feature_used", times: 101, daysAgo: 32),
                app.DidAsync(6, "key_feature_used", times: 4, daysAgo: 1),
                app.DidAsync(7, "key_feature_used", times: 4, daysAgo: 1),
                app.DidAsync(8, "key_feature_used", times: 3, daysAgo: 1));
            (int Employees, string Industry, int Active, int Mrr)[] companies =
            [
                (50, "saas", 11, 1_001), (500, "software", 40, 9_000), (49, "saas", 40, 9_000), (501, "saas", 40, 9_000),
                (99, "retail", 40, 9_000), (99, "technology", 10, 9_000), (99, "technology", 40, 1_000),
            ];
            foreach (var (index, row) in companies.Index())
            {
                var company = new Company { Id = index + 1, EmployeeCount = row.Employees, Industry = row.Industry };
                await app.AddAsync(company);
                await app.Tracker.SetAttributeAsync(company, "monthly_active_users", row.Active);
                await app.Tracker.SetAttributeAsync(company, "mrr", row.Mrr);
            }

            await app.Exporter.ExportAsync<ActiveUsers>();
            await app.Exporter.ExportAsync<PowerUsers>();
            app.Clock.SetUtcNow(TestApp.Noon);
            await app.Exporter.ExportAllAsync();
            await app.Tracker.TrackAsync(StickleSubject.Of<User>(8), "page_view");
        }
    }
}

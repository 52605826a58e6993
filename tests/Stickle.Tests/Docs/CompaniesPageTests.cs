using Stickle.Tests.Groups;
using static Stickle.Tests.Groups.OrgDb;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Docs;

public class CompaniesPageTests
{
    [Theory, OnBoth]
    public async Task A_company_pools_its_users_with_no_configuration_as_the_companies_page_says(Db kind)
    {
        await using var app = await StartAsync(kind);
        var (db, members, company) = (app.Db, app.Get<IMemberAttributes>(), new Company { Id = 1 });
        company.Users.AddRange(new User { Id = 1 }, new User { Id = 2 });
        await app.AddAsync(company, new Company { Id = 2 });
        await app.Tracker.TrackAsync(U(2), "report:viewed");
        await app.Tracker.SetAttributeAsync(U(1), "mrr", 700, at: new DateTimeOffset(2026, 5, 1, 9, 0, 0, TimeSpan.Zero));
        await app.Tracker.SetAttributeAsync(U(2), "mrr", 400.5, at: new DateTimeOffset(2026, 6, 2, 9, 0, 0, TimeSpan.Zero));

        var quiet = await db.Companies
            .StickleWhere(Filter.EventCount("report:viewed").Count().InLast(TimeSpan.FromDays(30)).EqualTo(0))
            .ToListAsync();

        var grown = await db.Companies
            .StickleWhere(Filter.MemberNumber("mrr").Sum().GreaterThan(1000))
            .StickleWhere(Filter.MemberNumber("mrr").Sum().AsOf("-30d").LessThanOrEqualTo(1000))
            .ToListAsync();

        var now = await members.AggregateAsync(company, "mrr");
        var inMay = await members.AggregateAsync(company, "mrr", asOf: new DateOnly(2026, 5, 31));
        var june = await members.DailyAsync(company, "mrr", new DateOnly(2026, 6, 1), new DateOnly(2026, 6, 30));

        Assert.Equal((2, 1), (Assert.Single(quiet).Id, Assert.Single(grown).Id));
        Assert.Equal((new(2, 1100.5m, 400.5m, 700), 550.25m, new(1, 700, 700, 700)), (now, now.Avg, inMay));
        Assert.Equal([inMay, .. Enumerable.Repeat(now, 29)], june.Select(day => day.Members));
    }

    [Fact]
    public async Task The_memberships_that_the_companies_page_states_pool()
    {
        await using var app = await StartAsync<OrgDb>(Db.Sqlite, new()
        {
            Stickle = stickle =>
            {
                stickle.Model<Person>(person => person
                    .BelongsTo<Team>(p => p.Team)
                    .BelongsTo<Org, Seat>(seat => seat.PersonId, seat => seat.OrgId));
            },
        });
        var seat = new Seat { PersonId = "a", Org = new() { Id = Org.KeyOf(1) } };
        await app.AddAsync(new Person { Id = "a", Team = new() { Id = 1 }, Seats = { seat } });
        await app.Tracker.TrackAsync(StickleSubject.Of<Person>("a"), "login");
        var once = Filter.SessionCount().Count().InLast(TimeSpan.FromDays(1)).EqualTo(1);

        Assert.Equal(
            (1, 1),
            (await app.Db.Teams.StickleWhere(once).CountAsync(), await app.Db.Orgs.StickleWhere(once).CountAsync()));
    }
}

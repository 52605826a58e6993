using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Tests.Segments;
using Stickle.Writing;
using static Stickle.Tests.Groups.OrgDb;
using static Stickle.Tests.Segments.SegmentSteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Groups;

public class AccountTests
{
    private static readonly Filter Enterprise = Filter.Text("tier").EqualTo("enterprise");

    [Theory, OnBoth]
    public async Task Live_segments_follow_a_change_from_a_company_to_its_users_and_between_colleagues(Db db)
    {
        await using var app = await StartWithCompaniesAsync(db);
        var saved = app.Get<ISavedSegments>();
        await saved.SaveAsync<Company>("Big", Enterprise);
        await app.SaveAsync("InBig", Filter.MemberOf(Filter.Segment("Big").IsInSegment()));
        await app.SaveAsync("NearBuyer", Filter.MemberOf(Filter.Members(Bought).Any()));
        await app.SaveAsync("Reader", Filter.Segment("NearBuyer").IsInSegment());
        await saved.SaveAsync<Company>("Sold", Filter.Members(Filter.Segment("Reader").IsInSegment()).All());
        await app.Exporter.ExportAllAsync();
        await app.PassAsync();

        await app.Tracker.SetAttributeAsync(new Company { Id = 1 }, "tier", "enterprise");
        await app.Tracker.TrackAsync(U(3), "purchase");
        await app.PassAsync();
        (await app.Db.Users.SingleAsync(user => user.Id == 3)).CompanyId = 1;
        await app.Db.SaveChangesAsync();
        await app.PassAsync();

        Assert.Equal(
            [
                "Big +1", "InBig +1", "InBig +2", "InBig +3",
                "NearBuyer +3", "NearBuyer +4", "NearBuyer +1", "NearBuyer +2", "NearBuyer -4",
                "Reader +3", "Reader +4", "Reader +1", "Reader +2", "Reader -4", "Sold +2", "Sold +1", "Sold -2",
            ],
            await app.HistoryAsync());
        Assert.Empty(await app.SqlAsync(t => $"SELECT subject FROM {t.For(Models.KeyType.Integer).Touches}"));
    }

    [Theory, OnBoth]
    public async Task A_user_with_no_company_is_in_none_that_matches_however_the_query_goes_on(Db db)
    {
        await using var app = await StartWithCompaniesAsync(db);
        await app.Tracker.SetAttributeAsync(new Company { Id = 1 }, "tier", "enterprise");
        var (big, small) = (Filter.MemberOf(Enterprise), Filter.MemberOf(!Enterprise));

        var loaded = await app.Db.Users.StickleWhere(big).Include(user => user.Company!.Users).OrderBy(user => user.Id)
            .ToListAsync();

        Assert.Equal([(1, 2), (2, 2)], loaded.Select(user => (user.Id, user.Company!.Users.Count)));
        Assert.Equal([5], await app.MatchAsync(!(big | small)));
        Assert.Equal([3, 4], await app.MatchAsync(small));
        Assert.DoesNotContain("IS NULL AND", app.Db.Users.StickleWhere(big).ToQueryString(), StringComparison.Ordinal);
    }

    [Theory, OnBoth]
    public async Task An_import_about_a_company_moves_its_users_quietly_in_a_pass_and_in_an_export(Db db)
    {
        await using var app = await StartWithCompaniesAsync(db);
        await app.SaveAsync("S", Filter.MemberOf(Enterprise));
        await app.Exporter.ExportAllAsync();
        await app.PassAsync();
        var runtime = app.Get<StickleRuntime>();
        Task ImportAsync(long company) => app.Get<FactWriter>().WriteAsync(
            [FactRules.Attribute(runtime.Models.Of(typeof(Company)), company, "tier", "enterprise", runtime.Now)
                with { Quiet = true }],
            default);

        await ImportAsync(1);
        await app.PassAsync();
        await ImportAsync(2);
        await app.Exporter.ExportAllAsync();

        Assert.Equal(["S +1 quiet", "S +2 quiet", "S +3 quiet", "S +4 quiet"], await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task A_team_that_leaves_an_org_takes_its_people_out_of_a_live_segment(Db db)
    {
        await using var app = await StartAsync<OrgDb>(db, new() { Stickle = Configure });
        await app.AddAsync(new Person { Id = "a", Team = new() { Id = 1, Org = new() { Id = Org.KeyOf(1) } } });
        await app.Get<ISavedSegments>().SaveAsync<Person>("S", Filter.MemberOf<Org>(Filter.All()));
        await app.Exporter.ExportAllAsync();
        await app.PassAsync();
        var members = app.Db.People.StickleWhere(Filter.Segment("S").IsInSegment());
        Assert.Equal(1, await members.CountAsync());

        (await app.Db.Teams.SingleAsync()).OrgId = null;
        await app.Db.SaveChangesAsync();
        await app.PassAsync();

        Assert.Equal(0, await members.CountAsync());
    }

    [Theory, OnBoth]
    public async Task A_soft_deleted_company_is_no_ones_group(Db db)
    {
        await using var app = await StartAsync<ClosingDb>(db);
        await app.AddAsync(new User { Id = 1, Company = new() }, new User { Id = 2, Company = new() { Name = "closed" } });

        Assert.Equal([1], await app.Db.Users.StickleWhere(Filter.MemberOf(Filter.All())).IdsAsync());
    }

    [Fact]
    public async Task A_filter_that_leads_nowhere_or_in_a_circle_is_refused_with_the_reason()
    {
        await using var app = await StartAsync<OrgDb>(Db.Sqlite, new() { Stickle = Configure });
        var (saved, anyone) = (app.Get<ISavedSegments>(), Filter.All());
        await saved.SaveAsync<Team>("T", anyone);
        await saved.SaveAsync<Person>("P", Filter.MemberOf<Team>(Filter.Segment("T").IsInSegment()));
        async Task<string> RefusalAsync<TEntity>(Filter filter)
            where TEntity : class, IStickleEntity =>
            (await Assert.ThrowsAsync<StickleInputException>(() => saved.SaveAsync<TEntity>("T", filter))).Message;

        Assert.StartsWith("The model 'person' has no members.", await RefusalAsync<Person>(Filter.Members(anyone).Any()));
        Assert.StartsWith("The model 'org' has no groups.", await RefusalAsync<Team>(Filter.MemberOf(Filter.MemberOf(anyone))));
        Assert.StartsWith(
            "The model 'org' has members of several models: person, team.",
                await RefusalAsync<Org>(Filter.Members(anyone).Any()));
        Assert.Equal(
            "The model 'team' has no members of the model 'org', only of: person.",
            await RefusalAsync<Team>(Filter.Members<Org>(anyone).Any()));
        Assert.Equal(
            "A segment cannot depend on itself: T → P → T.",
            await RefusalAsync<Team>(Filter.Members(Filter.Segment("P").IsInSegment()).Any()));
    }

    private static async Task<TestApp<AppDb>> StartWithCompaniesAsync(Db db)
    {
        var app = await StartAsync(db);
        await app.AddAsync(
            new Company { Id = 1, Users = { new() { Id = 1 }, new() { Id = 2 } } },
            new Company { Id = 2, Users = { new() { Id = 3 }, new() { Id = 4 } } },
            new User { Id = 5 });
        return app;
    }

    private sealed class ClosingDb(DbContextOptions<ClosingDb> options) : DbContext(options)
    {
        public DbSet<User> Users => Set<User>();

        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Company>().HasQueryFilter(company => company.Name != "closed");
    }
}

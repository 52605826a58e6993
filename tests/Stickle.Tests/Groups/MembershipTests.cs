using System.Data;
using Stickle.Groups;
using Stickle.Hosting;
using static Stickle.Tests.Groups.OrgDb;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Groups;

public class MembershipTests
{
    private static readonly Filter Twice = Filter.EventCount("login").Count().InLast(TimeSpan.FromDays(1)).EqualTo(2);

    [Theory, OnBoth]
    public async Task Members_count_with_no_tenant_and_by_an_alternate_key_but_not_once_a_kept_or_constant_filter_hides_them(
        Db db)
    {
        await using var app = await StartAsync<TenantDb>(db, new()
        {
            Options = options =>
            {
                options.Segments.IgnoredQueryFilters.Add("Tenant");
                options.Segments.KeptQueryFilters.Add("Level");
            },
        });
        await app.AddAsync(
            new Shop { Id = 1, Code = "a", Tenant = 7 },
            new Clerk { Id = 1, ShopCode = "a", Tenant = 7, Level = 5 },
            new Clerk { Id = 2, ShopCode = "a", Tenant = 7, Level = 5 },
            new Clerk { Id = 3, ShopCode = "a", Tenant = 7, Level = 5, Deleted = true },
            new Clerk { Id = 4, ShopCode = "a", Tenant = 7, Level = 1 });
        foreach (var clerk in Enumerable.Range(1, 4))
        {
            await app.Tracker.TrackAsync(StickleSubject.Of<Clerk>(clerk), "login");
        }

        await app.Get<ISavedSegments>().SaveAsync<Shop>("Busy", Twice);

        Assert.Equal(1, (await app.Exporter.ExportByNameAsync<Shop>("Busy")).Members);
        Assert.Equal(0, await app.Db.Shops.StickleWhere(Twice).CountAsync());
        app.Db.Tenant = 7;
        Assert.Equal(1, await app.Db.Shops.StickleWhere(Twice).CountAsync());
    }

    [Theory, OnBoth]
    public async Task The_groups_of_some_members_are_found_at_any_remove_even_for_a_hidden_member(Db db)
    {
        await using var app = await StartAsync<OrgDb>(db, new() { Stickle = Configure });
        await app.AddAsync(
        [
            .. Enumerable.Range(1, 3).Select(number => new Org { Id = Org.KeyOf(number) }),
            new Team { Id = 5, OrgId = Org.KeyOf(1) },
            new Person { Id = "a", TeamId = 5, State = "{gone}" },
            new Person { Id = "b", Seats = { new() { PersonId = "b", OrgId = Org.KeyOf(2) } } },
            new Person { Id = "c", Seats = { new() { PersonId = "c", OrgId = Org.KeyOf(3) } } },
        ]);
        var runtime = app.Get<StickleRuntime>();
        await using var session = await runtime.OpenAsync(default);

        var groups = await app.Get<GroupLookup>()
            .GroupsOfAsync(session, runtime.Models.Named("person"), ["a", "b", "z"], default);

        Assert.Equal(
            new HashSet<(string, object)> { ("team", 5L), ("org", Org.KeyOf(1)), ("org", Org.KeyOf(2)) },
            groups.SelectMany(group => group.Keys.Select(key => (group.Model.Name, key))).ToHashSet());
    }

    [Theory, OnBoth]
    public async Task The_sql_for_a_group_is_the_same_whatever_the_values(Db db)
    {
        await using var app = await StartAsync(db);
        string Text(int days, decimal limit, params object[] keys)
        {
            var activity = Filter.EventCount($"event {days}").Count().InLast(TimeSpan.FromDays(days)).LessThan(limit);
            var query = app.Db.Companies.StickleWhere(
                activity | Filter.MemberNumber("mrr").Sum().AsOf($"-{days}d").EqualTo(limit));
            using var command = query.RestrictedTo(keys)!.CreateDbCommand();
            return command.CommandText;
        }

        Assert.Equal(Text(1, 0, 1L), Text(400, 9, 2L, 3L));
    }

    // PostgreSQL plans by statistics, so an empty database says nothing about it.
    [Fact]
    public async Task On_sqlite_a_few_groups_cost_only_lookups_of_their_own_and_their_members_facts()
    {
        await using var app = await StartAsync<OrgDb>(Db.Sqlite, new() { Stickle = Configure });
        var month = TimeSpan.FromDays(30);
        var query = app.Db.Orgs.StickleWhere(Filter.Any(
            Twice,
            Filter.RequestCount("/").ActiveDays().InLast(month).GreaterThan(1),
            Filter.SessionCount().Max().InLast(month).GreaterThan(1),
            Filter.Number("mrr").Sum().InLast(month).GreaterThan(1),
            Filter.Text("plan").HeldFor(month).In("pro"),
            Filter.Text("plan").ChangedTo("pro").InLast(month),
            Filter.Members<Person>(Filter.Text("plan").AsOf("-1d").IsNull() | Filter.MemberOf<Team>(Twice)).AtLeast(2),
            Filter.MemberNumber("mrr").Sum().GreaterThan(1),
            Filter.MemberNumber("mrr").Sum().AsOf("-1d").GreaterThan(1)));
        await app.Db.Database.OpenConnectionAsync();
        await using var command = query.RestrictedTo([Org.KeyOf(1)])!.CreateDbCommand();
        command.CommandText = "EXPLAIN QUERY PLAN " + command.CommandText;
        await using var plan = await command.ExecuteReaderAsync();

        var reads = plan.Cast<IDataRecord>().Select(step => step.GetString(3))
            .Where(step => step.Contains(" stickle_", StringComparison.Ordinal))
            .Where(step => !step.Contains(" stickle_settings", StringComparison.Ordinal))
            .ToList();

        Assert.NotEmpty(reads);
        Assert.All(reads, read => Assert.Contains("subject=?", read, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Questions_that_have_no_answer_are_refused_with_the_reason()
    {
        await using var app = await StartAsync(Db.Sqlite);
        var (members, rich) = (app.Get<IMemberAttributes>(), Filter.MemberNumber("mrr").Sum().GreaterThan(1));
        var (company, day) = (StickleSubject.Of<Company>(1), new DateOnly(2026, 1, 2));
        static async Task<string> RefusalAsync(Func<Task> ask) => (await Assert.ThrowsAsync<StickleInputException>(ask)).Message;

        Assert.All(
            [
                await RefusalAsync(() => app.MatchAsync(rich)),
                await RefusalAsync(() => app.Get<ISavedSegments>().SaveAsync<User>("Rich", rich)),
                await RefusalAsync(() => members.AggregateAsync(U(1), "mrr")),
            ],
            message => Assert.StartsWith("The model 'user' has no members.", message, StringComparison.Ordinal));
        Assert.Equal(
            "The start 2026-01-02 is after the end 2026-01-01. Give the earlier time first.",
            await RefusalAsync(() => members.DailyAsync(company, "mrr", day, day.AddDays(-1))));
        Assert.Equal(
            "A daily series may have 36600 days; this one has 3652059.",
            await RefusalAsync(() => members.DailyAsync(company, "mrr", DateOnly.MinValue, DateOnly.MaxValue)));
    }

    public class Shop : IStickleEntity
    {
        public int Id { get; set; }

        public int Tenant { get; set; }

        public required string Code { get; set; }
    }

    public class Clerk : IStickleEntity
    {
        public long Id { get; set; }

        public int Tenant { get; set; }

        public required string ShopCode { get; set; }

        public int Level { get; set; }

        public bool Deleted { get; set; }
    }

    public class TenantDb(DbContextOptions<TenantDb> options) : DbContext(options)
    {
        public int Tenant { get; set; }

        public int LowestLevel { get; set; } = 3;

        public DbSet<Shop> Shops => Set<Shop>();

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Shop>().HasQueryFilter("Tenant", shop => shop.Tenant == Tenant);
            modelBuilder.Entity<Clerk>()
                .HasQueryFilter("Tenant", clerk => clerk.Tenant == Tenant)
                .HasQueryFilter("Level", clerk => clerk.Level >= LowestLevel)
                .HasQueryFilter("Deleted", clerk => !clerk.Deleted)
                .HasOne<Shop>().WithMany()
                .HasForeignKey(clerk => new { clerk.Tenant, clerk.ShopCode })
                .HasPrincipalKey(shop => new { shop.Tenant, shop.Code });
        }
    }
}

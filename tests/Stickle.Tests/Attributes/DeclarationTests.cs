using System.Linq.Expressions;
using Stickle.Attributes;
using Stickle.Hosting;
using Stickle.Tests.Lifecycle;
using static Stickle.Tests.Attributes.Club;

namespace Stickle.Tests.Attributes;

public class DeclarationTests
{
    [Theory, OnBoth]
    public async Task Code_declares_what_annotations_do_and_replaces_them(Db db)
    {
        await using var app = await StartAsync(db, new()
        {
            Stickle = stickle => stickle.Model<Member>(model => model
                .Tracked(member => member.Email, label: "E-mail")
                .Tracked(member => member.Tier, "level")
                .Tracked(member => EF.Property<string>(member, "Source"))
                .Computed("payment_count", member => member.Payments.Count)
                .Describe<double>("churn_risk", description: "From the nightly model", format: StickleFormat.Percent)),
        });
        app.Db.Add(new Member { Email = "one@example.com" }).Property("Source").CurrentValue = "ad";
        await app.Db.SaveChangesAsync();
        await app.RefreshAsync();

        Assert.Equal(["1 email=one@example.com", "1 level=Free", "1 payment_count=0", "1 source=ad"], await app.ValuesAsync());
        Assert.Equal(
            [
                "churn_risk|Explicit|Number|Churn risk|From the nightly model|Percent|",
                "email|Tracked|Text|E-mail||None|",
                "level|Tracked|Text|Level||None|Free,Gold",
                "ltv|Tracked|Number|Lifetime value|All that they paid|Currency|",
                "payment_count|Computed|Number|Payment count||None|",
                "source|Tracked|Text|Source||None|",
                "sport|Tracked|Text|Sport||None|",
            ],
            app.Get<AttributeCatalog>().Of(app.Get<StickleRuntime>().Models.Named("member"))
                .Select(a => $"{a.Name}|{a.Source}|{a.Type}|{a.Label}|{a.Description}|{a.Format}|{string.Join(',', a.Choices)}")
                .Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_wrong_declaration_stops_the_start_and_says_why()
    {
        (Action<StickleModelBuilder<Member>> Configure, string Message)[] faults =
        [
            (model => model.Computed("tier", member => 1), "Member declares the attribute 'tier' twice."),
            (model => model.Tracked(member => member.Payments), "Member.Payments cannot be tracked"),
            (model => model.Tracked(member => member.Email!.Length), "'member => member.Email.Length' must name one property"),
            (model => model.Tracked(member => member.Email, " "), "An attribute name cannot be empty."),
        ];

        foreach (var (configure, message) in faults)
        {
            var error = await Assert.ThrowsAnyAsync<Exception>(
                () => StartAsync(Db.Sqlite, new() { Stickle = stickle => stickle.Model(configure) }));
            Assert.StartsWith(message, error.Message, StringComparison.Ordinal);
        }

        var misplaced = await Assert.ThrowsAsync<InvalidOperationException>(() => TestApp.StartAsync<MisplacedDb>(Db.Sqlite));
        Assert.StartsWith("Note.Text has [StickleTracked], but", misplaced.Message, StringComparison.Ordinal);
    }

    [Theory, OnBoth]
    public async Task An_expression_that_the_database_cannot_work_out_stops_the_start_and_is_never_a_quiet_zero(Db db)
    {
        await using var app = await StartAsync(db, new()
        {
            Stickle = stickle => stickle.Model<Member>(model => model
                .Computed("domain", member => member.Email!.Split('@', StringSplitOptions.None)[1])
                .Computed("sport_of", member => ((Coach)member).Sport)
                .Computed("source_of", member => EF.Property<string>(member, "Source"))),
        });
        Expression<Func<Member, decimal>>[] faults =
        [
            member => member.Payments.Count(payment => payment.Total.GetHashCode() > 0),
            member => member.Paid,
            member => 1 + member.CountPayments(),
        ];

        await app.AddUnseenAsync(new Member { Id = 1, Email = "one@example.com" });
        await app.RefreshAsync();

        Assert.Equal(["1 domain=example.com", "1 tier=Free"], await app.ValuesAsync());
        foreach (var fault in faults)
        {
            var error = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync(db, new()
            {
                Database = app.Database,
                Stickle = stickle => stickle.Model<Member>(model => model.Computed("paid", fault)),
            }));
            Assert.StartsWith("EF cannot translate the computed attribute 'paid' of member.", error.Message);
        }
    }

    [Theory, OnBoth]
    public async Task A_tenant_filter_hides_no_row_from_tracked_attributes_and_must_be_decided_for_computed_ones(Db db)
    {
        await using var app = await TestApp.StartAsync<TenantDb>(db);
        await app.Db.Database.ExecuteSqlAsync($"""INSERT INTO "Venues" ("Id", "Seats", "Closed") VALUES ('a', 4, FALSE)""");
        var computing = new TestSetup
        {
            Database = app.Database,
            Stickle = stickle => stickle.Model<Venue>(model => model.Computed("pairs", venue => venue.Seats / 2)),
        };

        await app.Get<IStickleAttributes>().RefreshAsync();
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => TestApp.StartAsync<TenantDb>(db, computing));
        await using var decided = await TestApp.StartAsync<TenantDb>(
            db, computing with { Options = options => options.Segments.IgnoredQueryFilters.Add("Venue") });
        var (attributes, venue) = (decided.Get<IStickleAttributes>(), StickleSubject.Of<Venue>("a"));

        Assert.StartsWith("The computed attribute 'pairs' reads rows as segments do.", error.Message, StringComparison.Ordinal);
        Assert.Equal(4, (await attributes.GetAsync(venue, "seats"))?.Number);
        await attributes.RefreshAsync();
        Assert.Equal(2, (await attributes.GetAsync(venue, "pairs"))?.Number);
    }

    [Theory, OnBoth]
    public async Task A_value_is_read_now_or_as_of_an_instant_or_the_end_of_a_day(Db db)
    {
        await using var app = await TestApp.StartAsync(db, users: 1, new() { Options = o => o.TimeZone = "Asia/Tokyo" });
        var (attributes, user) = (app.Host.Services.GetRequiredService<IStickleAttributes>(), TestApp.U(1));
        await app.Tracker.SetAttributeAsync(user, "x", true, at: "2026-03-04T00:00:00Z");
        await app.Tracker.SetAttributeAsync(user, "x", 1.50m, at: "2026-03-01T14:59:59Z");
        await app.Tracker.SetAttributeAsync(user, "x", new DateOnly(2027, 1, 2), at: "2026-03-01T15:00:00Z");
        await app.Tracker.SetAttributeAsync(user, "x", null, at: "2026-03-03T00:00:00Z");
        await app.Tracker.SetAttributeAsync(user, "seen", app.Now);

        Assert.Null(await attributes.GetAsync(user, "x", "2026-02-28"));
        Assert.Equal(1.5m, (await attributes.GetAsync(user, "x", "2026-03-01"))?.Number);
        Assert.Equal(new DateOnly(2027, 1, 2), (await attributes.GetAsync(user, "x", "2026-03-01T15:00:00Z"))?.Date);
        Assert.Null(await attributes.GetAsync(user, "x", "2026-03-03"));
        Assert.Equal((true, null), await attributes.GetAsync(user, "x") is { } now ? (now.Boolean, now.Number) : default);
        Assert.Equal(app.Now, (await attributes.GetAsync(user, "seen", StickleTime.Now))?.Instant);
        Assert.Null(await attributes.GetAsync(TestApp.U(2), "x"));
        Assert.Null(await attributes.GetAsync(user, "unknown"));
    }

    [Theory, OnBoth]
    public async Task A_visitors_trait_reaches_no_tracked_attribute_before_or_after_a_merge(Db db)
    {
        await using var app = await TestApp.StartAsync(
            db, users: 1, new() { Stickle = stickle => stickle.Model<User>(model => model.Tracked(user => user.Plan)) });
        var later = app.Now.AddMinutes(1);

        await app.StoreAsync(app.Had("v", "plan", "pro", later), app.Had("v", "colour", "red", later));
        await app.MergeAsync("v", 1);
        await app.StoreAsync(app.Had("v", "plan", "team", later));

        Assert.Equal([1], await app.MatchAsync(Filter.Text("plan").EqualTo("free") & Filter.Text("colour").EqualTo("red")));
    }

    public sealed class Note
    {
        public int Id { get; set; }

        [StickleTracked]
        public string? Text { get; set; }
    }

    public sealed class MisplacedDb(DbContextOptions<MisplacedDb> options) : DbContext(options)
    {
        public DbSet<Venue> Venues => Set<Venue>();

        public DbSet<Note> Notes => Set<Note>();
    }

    public sealed class TenantDb(DbContextOptions<TenantDb> options) : DbContext(options)
    {
        public DbSet<Venue> Venues => Set<Venue>();

        public string? Tenant { get; set; }

        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Venue>().HasQueryFilter(venue => venue.Id == Tenant);
    }
}

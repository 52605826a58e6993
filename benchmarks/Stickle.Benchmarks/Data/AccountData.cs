using Microsoft.Extensions.Hosting;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Benchmarks;

/// <summary>
/// The same users and events as an app with companies sees them, ten users to a company. It adds a plan for each user, set
/// five times on average, and a tier for each company. The baselines have them in <c>plans</c>, <c>current_plans</c> and
/// <c>tiers</c>, each with the index that suits it. The other benchmarks' app has no companies, and so pays for none.
/// </summary>
internal sealed class AccountData(DbContextOptions<AccountData> options) : DbContext(options)
{
    public DbSet<User> Users => Set<User>();

    public DbSet<Company> Companies => Set<Company>();

    /// <summary>Starts the app, with its clock at the end of the events.</summary>
    public static async Task<IHost> StartAsync(DataSet data)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<TimeProvider, AtTheEnd>();
        builder.Services.AddDbContext<AccountData>(db => db.UseNpgsql(data.ConnectionString, npgsql => npgsql.CommandTimeout(0)));
        builder.Services.AddStickle<AccountData>(stickle => (stickle.RunWorkers, stickle.Segments.Live) = (false, false))
            .Types.Only = [];
        var host = builder.Build();
        await host.StartAsync();
        if (await data.SqlAsync("SELECT count(*) FROM pg_indexes WHERE indexname = 'plans_by_subject'") == 0)
        {
            await LoadAsync(data, host.Services);
        }

        return host;
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Company>().ToTable("companies").Property(row => row.Id).HasColumnName("id");
        modelBuilder.Entity<User>().ToTable("staff").Property(row => row.Id).HasColumnName("id");
        modelBuilder.Entity<User>().Property(row => row.CompanyId).HasColumnName("company");
        modelBuilder.Entity<User>().HasOne<Company>().WithMany().HasForeignKey(row => row.CompanyId);
    }

    private static async Task LoadAsync(DataSet data, IServiceProvider services)
    {
        var (models, random) = (services.GetRequiredService<StickleRuntime>().Models, new Random(45));
        var (users, companies) = (data.Activity.Users, data.Activity.Users / 10);
        var plans = from user in Enumerable.Range(1, users)
                    from step in Enumerable.Range(0, random.Next(1, 10))
                    let at = Activity.Start.AddSeconds(random.Next(Activity.Days * 8_640) * 10).AddSeconds(step)
                    let plan = random.Next(10) switch { < 4 => "free", < 8 => "pro", 8 => "team", _ => "trial" }
                    select FactRules.Attribute(models.Of(typeof(User)), (long)user, "plan", plan, Instant.From(at));
        var tiers = Enumerable.Range(1, companies).Select(company => FactRules.Attribute(
            models.Of(typeof(Company)), (long)company, "tier", company % 5 == 0 ? "enterprise" : "small",
                Instant.From(Activity.Start)));
        foreach (var batch in plans.Concat(tiers).Chunk(10_000))
        {
            await services.GetRequiredService<FactWriter>().WriteAsync(batch, CancellationToken.None);
        }

        var (planId, tierId) = (Id(typeof(User), "plan"), Id(typeof(Company), "tier"));
        await data.SqlAsync($"""
            DROP TABLE IF EXISTS staff, companies, plans, current_plans, tiers;
            CREATE TABLE companies AS SELECT generate_series(1, {companies})::bigint AS id;
            CREATE TABLE staff AS SELECT id, 1 + id % {companies} AS company FROM users;
            CREATE TABLE plans AS
                SELECT subject, at, text AS value FROM stickle_data.attribute_history_bigint WHERE metric = {planId} ORDER BY at;
            CREATE TABLE current_plans AS
                SELECT subject, text AS value FROM stickle_data.attributes_bigint WHERE metric = {planId};
            CREATE TABLE tiers AS SELECT subject, text AS value FROM stickle_data.attributes_bigint WHERE metric = {tierId};
            ALTER TABLE companies ADD PRIMARY KEY (id);
            ALTER TABLE staff ADD PRIMARY KEY (id);
            ALTER TABLE current_plans ADD PRIMARY KEY (subject);
            ALTER TABLE tiers ADD PRIMARY KEY (subject);
            CREATE INDEX ON staff (company);
            CREATE INDEX plans_by_subject ON plans (subject, at) INCLUDE (value)
            """);
        await data.SqlAsync("VACUUM ANALYZE");

        long Id(Type type, string name) => FactRules.AttributeMetric(models.Of(type), name).Id;
    }

    internal sealed class User : IStickleEntity
    {
        public long Id { get; set; }

        public long CompanyId { get; set; }
    }

    internal sealed class Company : IStickleEntity
    {
        public long Id { get; set; }
    }

    private sealed class AtTheEnd : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => Activity.End;
    }
}

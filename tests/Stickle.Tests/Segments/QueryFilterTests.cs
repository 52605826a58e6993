using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Segments;

public class QueryFilterTests
{
    [Theory, OnBoth]
    public async Task An_or_never_widens_a_global_query_filter(Db db)
    {
        await using var app = await SeededAsync<UnnamedDb>(db, new());
        app.Db.Tenant = 1;

        var found = app.Db.Members.Where(member => member.Id == 4).StickleOrWhere(Times(0));

        Assert.Equal([1], await found.Select(member => member.Id).ToListAsync());
        Assert.Equal(4, await found.IgnoreQueryFilters().CountAsync());
    }

    [Theory, OnBoth]
    public async Task A_tenant_filter_stops_start_up_until_it_is_ignored_or_kept(Db db)
    {
        var named = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            StartAsync<NamedDb>(db, new() { Classes = [typeof(Everyone)] }));
        await using var withoutSegments = await StartAsync<UnnamedDb>(db);
        var saving = await Assert.ThrowsAsync<InvalidOperationException>(
            () => withoutSegments.Get<ISavedSegments>().SaveAsync<Member>("All", Filter.All()));

        Assert.StartsWith("The global query filter 'Tenant' on Member reads the DbContext's state", named.Message);
        Assert.StartsWith("The global query filter 'Member' on Member reads", saving.Message);
    }

    [Theory, OnBoth]
    public async Task Segments_keep_constant_filters_and_never_see_the_callers_tenant(Db db)
    {
        Assert.Equal([1, 3, 4], await MembersAsync<NamedDb>("IgnoredQueryFilters", "Tenant"));
        Assert.Equal([1, 3, 4], await MembersAsync<UnnamedDb>("IgnoredQueryFilters", "Member"));
        Assert.Equal([4], await MembersAsync<NamedDb>("KeptQueryFilters", "Tenant"));

        async Task<List<int>> MembersAsync<TContext>(string list, string name)
            where TContext : TenantDb
        {
            await using var app = await SeededAsync<TContext>(
                db, new() { Classes = [typeof(Everyone)], Configuration = { [$"Stickle:Segments:{list}:0"] = name } });
            app.Db.Tenant = 2;
            await app.Exporter.ExportAsync<Everyone>();
            return await app.Db.Members.IgnoreQueryFilters().StickleWhere(Filter.Segment<Everyone>().IsInSegment())
                .Select(member => member.Id).OrderBy(id => id).ToListAsync();
        }
    }

    private static async Task<TestApp<TContext>> SeededAsync<TContext>(Db db, TestSetup setup)
        where TContext : TenantDb
    {
        var app = await StartAsync<TContext>(db, setup);
        await app.AddAsync(
            new Member { Id = 1, Tenant = 1 },
            new Member
            {
                Id = 2,
                Tenant = 1,
                Deleted = true,
            },
            new Member { Id = 3, Tenant = 2 },
            new Member { Id = 4 });
        return app;
    }

    public class Member : IStickleEntity
    {
        public int Id { get; set; }

        public int Tenant { get; set; }

        public bool Deleted { get; set; }
    }

    public abstract class TenantDb(DbContextOptions options) : DbContext(options)
    {
        public int Tenant { get; set; }

        public DbSet<Member> Members => Set<Member>();
    }

    public class NamedDb(DbContextOptions<NamedDb> options) : TenantDb(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Member>()
            .HasQueryFilter("Tenant", member => member.Tenant == Tenant)
            .HasQueryFilter("SoftDelete", member => !member.Deleted);
    }

    public class UnnamedDb(DbContextOptions<UnnamedDb> options) : TenantDb(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Member>().HasQueryFilter(member => !member.Deleted && member.Tenant == Tenant);
    }

    private sealed class Everyone : Segment<Member>
    {
        public override IQueryable<Member> Build(IQueryable<Member> members) => members.StickleOrWhere(Times(0));
    }
}

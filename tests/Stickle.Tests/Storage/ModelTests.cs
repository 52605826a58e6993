using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Storage;

public class ModelTests
{
    [Theory, OnBoth]
    public async Task Every_type_of_key_is_tracked_filtered_restricted_and_exported(Db db)
    {
        await using var app = await StartAsync<KeysDb>(db);

        await CheckAsync<Device, long>(long.MaxValue, -1);
        await CheckAsync<Account, Guid>(Guid.Parse("abcdef01-2345-6789-abcd-ef0123456789"), Guid.CreateVersion7());
        await CheckAsync<Licence, Guid>(Guid.Parse("abcdef01-2345-6789-abcd-ef0123456789"), Guid.CreateVersion7());
        await CheckAsync<Visitor, string>("00001", "1");
        await app.AssertVerifiesAsync();

        async Task CheckAsync<TEntity, TKey>(TKey active, TKey idle)
            where TEntity : Keyed<TKey>, IStickleEntity, new()
            where TKey : notnull
        {
            await app.AddAsync(new TEntity { Id = active }, new TEntity { Id = idle });
            await app.Tracker.TrackAsync(new TEntity { Id = active }, "purchase", id: "a");
            await app.Tracker.TrackAsync(StickleSubject.Of<TEntity>(active), "purchase", id: "a");
            await app.Tracker.TrackAsync(StickleSubject.Of<TEntity>(active), "purchase", at: app.Now.AddMinutes(-1));
            await app.Tracker.SetAttributeAsync(new TEntity { Id = active }, "plan", "pro");
            await app.Get<ISavedSegments>().SaveAsync<TEntity>("Buyers", Times(2) & Filter.Text("plan").EqualTo("pro"));
            await app.Exporter.ExportByNameAsync<TEntity>("Buyers");
            var all = app.Db.Set<TEntity>();
            var stored = app.Get<Hosting.StickleRuntime>().Models.Of(typeof(TEntity)).KeyOf(new TEntity { Id = active });

            Assert.Equal(active, (await all.StickleWhere(Times(2)).SingleAsync()).Id);
            Assert.Equal(idle, (await all.StickleWhere(Times(0)).SingleAsync()).Id);
            Assert.Equal(active, (await all.StickleWhere(Filter.Segment("Buyers").IsInSegment()).SingleAsync()).Id);
            Assert.Equal(active, (await all.StickleWhere(Times(2) | Times(0)).RestrictedTo([stored])!.SingleAsync()).Id);
        }
    }

    [Theory, OnBoth]
    public async Task Derived_classes_share_their_bases_facts_under_each_mapping(Db db)
    {
        await CheckAsync<PerHierarchyDb>();
        await CheckAsync<PerTypeDb>();

        async Task CheckAsync<TContext>()
            where TContext : DbContext
        {
            await using var app = await StartAsync<TContext>(db, new() { Classes = [typeof(IdleAdmins)] });
            await app.AddAsync(new Person { Id = 1 }, new Admin { Id = 2 }, new Admin { Id = 3 });
            await app.Tracker.TrackAsync(new Person { Id = 1 }, "purchase");
            await app.Tracker.TrackAsync(new Admin { Id = 2 }, "purchase");
            await app.Exporter.ExportAsync<IdleAdmins>();
            var people = app.Db.Set<Person>().OrderBy(person => person.Id);

            Assert.Equal([1, 2], (await people.StickleWhere(Times(1)).ToListAsync()).Select(person => person.Id));
            Assert.Equal(2, (await app.Db.Set<Admin>().StickleWhere(Times(1)).SingleAsync()).Id);
            Assert.Equal(2, (await people.OfType<Admin>().StickleOrWhere(Times(1)).SingleAsync()).Id);
            Assert.Equal(3, (await people.StickleWhere(Filter.Segment<IdleAdmins>().IsInSegment()).SingleAsync()).Id);
        }
    }

    [Fact]
    public async Task An_entity_whose_key_Stickle_cannot_join_is_refused_at_start_up()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync<OddKeyDb>(Db.Sqlite));

        Assert.Equal(
            "Dated is an IStickleEntity, so its key must be one property of type int, long, Guid or string.",
            error.Message);
    }

    public abstract class Keyed<TKey>
    {
        public TKey Id { get; set; } = default!;
    }

    public class Device : Keyed<long>, IStickleEntity;

    public class Account : Keyed<Guid>, IStickleEntity;

    public class Licence : Keyed<Guid>, IStickleEntity;

    public class Visitor : Keyed<string>, IStickleEntity;

    public class Dated : Keyed<DateOnly>, IStickleEntity;

    public class Person : Keyed<int>, IStickleEntity;

    public class Admin : Person;

    public class KeysDb(DbContextOptions<KeysDb> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Device>();
            modelBuilder.Entity<Account>();
            modelBuilder.Entity<Licence>().Property(licence => licence.Id).HasConversion<string>();
            modelBuilder.Entity<Visitor>();
        }
    }

    public class OddKeyDb(DbContextOptions<OddKeyDb> options) : DbContext(options)
    {
        public DbSet<Dated> Dated => Set<Dated>();
    }

    public class PerHierarchyDb(DbContextOptions options) : DbContext(options)
    {
        public DbSet<Person> People => Set<Person>();

        public DbSet<Admin> Admins => Set<Admin>();
    }

    public class PerTypeDb(DbContextOptions<PerTypeDb> options) : PerHierarchyDb(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Person>().UseTptMappingStrategy();
    }

    private sealed class IdleAdmins : Segment<Admin>
    {
        public override IQueryable<Admin> Build(IQueryable<Admin> admins) => admins.StickleWhere(Times(0));
    }
}

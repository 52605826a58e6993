using System.Data;
using System.Data.Common;
using Stickle.Anonymous;
using Stickle.Import;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Lifecycle;

public class ErasureTests
{
    // Long enough not to turn up by chance in a hash or a time.
    private const int Gone = 1_918_273_645;
    private const string Visitor = "visitor-of-the-erased";

    private static readonly TestSetup Setup = new() { Classes = [typeof(Everyone)] };

    [Theory, OnBoth]
    public async Task After_an_erasure_and_another_export_no_table_holds_the_key_and_verify_is_clean(Db db)
    {
        await using var app = await StartAsync(db, users: 1, Setup);
        await app.AddAsync(new Company { Id = 1 });
        await app.Exporter.ExportAllAsync();
        await app.AddAsync(new User { Id = Gone });
        await app.StoreAsync(app.Saw(Visitor, $"/invitations/{Gone}", null, Noon.AddDays(-1)), app.Had(Visitor, "a", 1, Noon));
        await app.MergeAsync(Visitor, Gone);
        await app.Exporter.ExportAllAsync();
        foreach (var user in new[] { 1, Gone })
        {
            await app.Tracker.TrackAsync(U(user), "purchase", 5, new { Buyer = user }, id: $"order-{user}");
            await app.Tracker.TrackRequestAsync(U(user), $"/users/{user}", "/users/{id}");
            await app.Tracker.SetAttributeAsync(U(user), "email", $"{user}@example.com");
        }

        // If this fails, a table has been added: give the subject a row in it above, and list it in SubjectRows.
        Assert.Empty((await app.SubjectTablesAsync()).Except((await app.HoldersOfAsync($"{Gone}")).Select(Catalog.Bare)));

        await app.Get<ISubjectData>().EraseAsync(U(Gone));
        Assert.Empty(await app.HoldersOfAsync($"{Gone}"));
        await app.PassAsync();
        await app.Exporter.ExportAllAsync();

        Assert.Empty(await app.HoldersOfAsync($"{Gone}"));
        Assert.Empty(await app.HoldersOfAsync(Visitor));
        Assert.Empty(await app.SqlAsync(t => $"SELECT subject FROM {t.For(app.Users()).Outbox}"));
        Assert.Equal([1], await app.MatchAsync(Filter.Segment<Everyone>().HasBeenInSegment()));
        Assert.Equal([1], await app.MatchAsync(Times(1) & Filter.Text("email").EqualTo("1@example.com")));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Nothing_brings_an_erased_subject_back_until_the_erasure_is_lifted(Db db)
    {
        await using var app = await StartAsync(db, setup: Setup);
        var (data, file) = (app.Get<ISubjectData>(), Path.GetTempFileName());
        await app.AddAsync(new User { Id = Gone });
        await app.MergeAsync(Visitor, Gone);
        await app.StoreAsync(app.Did($"other-{Visitor}", "purchase", Noon));
        await File.WriteAllTextAsync(file, $"user_id,time,event\n{Gone},2026-06-01,purchase\n");
        await data.EraseAsync(U(Gone));
        await data.EraseAsync(U(Gone));

        await app.Tracker.TrackAsync(U(Gone), "purchase", id: "a");
        await app.Tracker.SetAttributeAsync(U(Gone), "plan", "pro");
        await app.StoreAsync(app.Did(Visitor, "purchase", Noon, id: "b"));
        (await app.Db.Users.FindAsync(Gone))!.Plan = "pro";
        await app.Db.SaveChangesAsync();
        await using (var transaction = await app.Db.Database.BeginTransactionAsync(IsolationLevel.Serializable))
        {
            await app.Tracker.TrackAsync(U(Gone), "purchase");
            await transaction.CommitAsync();
        }

        var report = await app.Get<Importer>().ImportAsync(file, app.Users(), new(), null, default);
        File.Delete(file);

        Assert.Equal((0, 0, 1), (report.EventsStored, report.Duplicates, report.Erased));
        Assert.Equal(new(MergeOutcome.Erased), await app.MergeAsync(Visitor, 1));
        Assert.Equal(new(MergeOutcome.Erased), await app.MergeAsync($"other-{Visitor}", Gone));
        Assert.Empty(await app.HoldersOfAsync($"{Gone}"));
        Assert.Empty(await app.HoldersOfAsync(Visitor));

        await app.AddAsync(new Company { Id = Gone });
        await app.Tracker.TrackAsync(StickleSubject.Of<Company>(Gone), "purchase");
        Assert.Equal(1, await app.Db.Companies.StickleWhere(Times(1)).CountAsync());
        Assert.Equal((true, false), (await data.LiftErasureAsync(U(Gone)), await data.LiftErasureAsync(U(Gone))));
        await app.Tracker.TrackAsync(U(Gone), "purchase", id: "a");
        await app.Exporter.ExportAllAsync();
        Assert.Equal([Gone], await app.MatchAsync(Times(1) & Filter.Segment<Everyone>().IsInSegment()));
    }

    [Theory, OnBoth]
    public async Task Tracking_merging_and_exporting_that_race_with_an_erasure_leave_nothing(Db db)
    {
        await using var app = await StartAsync(db, setup: Setup);
        var (tracker, exporter, data) = (app.Tracker, app.Exporter, app.Get<ISubjectData>());
        for (var round = 0; round < 6; round++)
        {
            var (user, erased) = ((Gone / 10 * 10) + round, new TaskCompletionSource());
            await app.AddAsync(new User { Id = user });
            var rivals = Task.WhenAll(
                Repeat(i => tracker.TrackAsync(U(user), "purchase", id: $"{i}")),
                Repeat(_ => exporter.ExportAllAsync()),
                Repeat(_ => app.PassAsync()),
                Repeat(i =>
                    Task.WhenAll(app.StoreAsync(app.Did($"{user}-{i}", "a", Noon)), app.MergeAsync($"{user}-{i}", user))));
            await Task.Delay(round * 5);
            await data.EraseAsync(U(user));
            erased.SetResult();
            await rivals;

            Task Repeat(Func<int, Task> work) => Task.Run(async () =>
            {
                for (var i = 0; i < 20 && !erased.Task.IsCompleted; i++)
                {
                    await work(i);
                }
            });
        }

        Assert.Empty(await app.HoldersOfAsync($"{Gone / 10}"));
        await app.AssertVerifiesAsync();
    }

    [Fact]
    public async Task A_transaction_whose_snapshot_is_older_than_an_erasure_cannot_write_the_subject_on_PostgreSQL()
    {
        await using var app = await StartAsync(Db.Postgres, users: 1);
        await using var transaction = await app.Db.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await app.Db.Users.CountAsync();

        await app.Host.Services.GetRequiredService<ISubjectData>().EraseAsync(U(Gone));
        await app.Tracker.TrackAsync(U(1), "purchase");
        var error = await Assert.ThrowsAnyAsync<DbException>(() => app.Tracker.TrackAsync(U(Gone), "purchase"));
        await transaction.CommitAsync();

        Assert.Equal("40001", error.SqlState);
        Assert.Equal([1], await app.MatchAsync(Times(1)));
        Assert.Empty(await app.HoldersOfAsync($"{Gone}"));
        Assert.Equal(["1"], await app.SqlAsync(t => $"SELECT count(*) FROM {t.Tombstones}"));
    }

    [Theory, OnBoth(true), OnBoth(false)]
    public async Task A_company_that_leaves_a_segment_by_a_members_erasure_does_so_quietly(Db db, bool byPass)
    {
        await using var app = await StartAsync(db);
        await app.AddAsync(new Company { Id = 5 }, new User { Id = 1, CompanyId = 5 });
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Get<ISavedSegments>().SaveAsync<Company>("Buying", SegmentSteps.Bought);
        await app.Exporter.ExportAllAsync();

        await app.Get<ISubjectData>().EraseAsync(U(1));
        await (byPass ? app.PassAsync() : app.Exporter.ExportAllAsync());

        Assert.Equal(["Buying +5 quiet", "Buying -5 quiet"], await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task Keys_of_every_type_are_erased_and_stay_out(Db db)
    {
        await using var app = await StartAsync<KeysDb>(db);
        var guid = Guid.Parse("abcdef01-2345-6789-abcd-ef0123456789");
        foreach (
            var (subject, key) in new[]
            {
                (StickleSubject.Of<Device>(guid), $"{guid}"),
                (StickleSubject.Of<Shop>("é'tsy"), "é'tsy"),
            })
        {
            await app.Tracker.TrackAsync(subject, "a", id: "1");
            Assert.NotEmpty(await app.HoldersOfAsync(key));

            await app.Get<ISubjectData>().EraseAsync(subject);
            await app.Tracker.TrackAsync(subject, "a", id: "2");

            Assert.Empty(await app.HoldersOfAsync(key));
            Assert.True(await app.Get<ISubjectData>().LiftErasureAsync(subject));
        }
    }

    [Fact]
    public async Task An_erasure_inside_a_transaction_is_refused_before_it_can_deadlock()
    {
        await using var app = await StartAsync(Db.Sqlite);
        await using var transaction = await app.Db.Database.BeginTransactionAsync();

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => app.Get<ISubjectData>().EraseAsync(U(1)));

        Assert.Contains("cannot be part of a transaction", error.Message);
    }

    public sealed class Everyone : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users;
    }

    public sealed class Device : IStickleEntity
    {
        public Guid Id { get; set; }
    }

    public sealed class Shop : IStickleEntity
    {
        public string Id { get; set; } = "";
    }

    public sealed class KeysDb(DbContextOptions<KeysDb> options) : DbContext(options)
    {
        public DbSet<Device> Devices => Set<Device>();

        public DbSet<Shop> Shops => Set<Shop>();
    }
}

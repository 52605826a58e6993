using Stickle.Storage;
using Stickle.Storage.Writes;
using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Tracking;

public class QueueTests
{
    [Theory, OnBoth]
    public async Task An_event_that_the_database_refuses_costs_none_of_the_others_in_its_batch(Db db)
    {
        await using var app = await StartAsync(db, users: 100);
        await app.SqlAsync(_ => Sql.Raw(db == Db.Postgres
            ? "ALTER TABLE stickle_data.events_bigint ADD CHECK (subject <> 37)"
            : "CREATE TRIGGER bar BEFORE INSERT ON stickle_events WHEN new.subject = 37 BEGIN SELECT RAISE(ABORT, 'no'); END"));
        var tracker = app.Tracker;

        var calls = Enumerable.Range(1, 100).Select(user => tracker.TrackAsync(U(user), "purchase")).ToList();
        await tracker.FlushAsync();

        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => Task.WhenAll(calls));
        Assert.Equal([36], calls.Index().Where(call => call.Item.IsFaulted).Select(call => call.Index));
        Assert.Equal([37], await app.MatchAsync(Times(0)));
        Assert.StartsWith("Stickle could not store 1 facts", Assert.Single(app.Log));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Shutdown_drains_the_queue(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new() { Options = options => options.Queue.BatchSize = 100 });
        await using (
            var leaving = await StartAsync<AppDb>(
                db,
                new() { Database = app.Database, Options = options => options.Queue.BatchSize = 100 }))
        {
            for (var i = 0; i < 2_000; i++)
            {
                leaving.Tracker.Track(U(1), "purchase");
            }
        }

        Assert.Equal([1], await app.MatchAsync(Times(2_000)));
    }

    [Theory, OnBoth]
    public async Task A_full_queue_makes_awaited_calls_wait_and_drops_the_others_with_a_warning(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new() { Options = options => options.Queue.Capacity = 3 });
        var tracker = app.Host.Services.GetRequiredService<IStickleTracker>();
        await using var transaction = await app.Db.Database.BeginTransactionAsync();
        await app.Tracker.TrackAsync(U(1), "holding");

        var accepted = Enumerable.Range(0, 5).Select(_ => tracker.Track(U(1), "purchase")).ToList();
        var waiting = tracker.TrackAsync(U(1), "purchase");
        await transaction.CommitAsync();
        await waiting;
        await tracker.FlushAsync();

        Assert.Equal([true, true, true, false, false], accepted);
        Assert.Equal([1], await app.MatchAsync(Times(4)));
        Assert.Contains("(2 in all)", app.Log.Last());
    }

    [Theory, OnBoth]
    public async Task A_database_that_stays_locked_fails_the_call_and_the_flush_and_then_recovers(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new()
        {
            Options = options => options.Queue.RetryFor = TimeSpan.FromMilliseconds(200),
            Context = (options, database) => _ = db == Db.Sqlite
                ? options.UseSqlite(database.ConnectionString + ";Default Timeout=1")
                : database.Configure(options),
        });
        var tracker = app.Host.Services.GetRequiredService<IStickleTracker>();
        await using (await app.Db.Database.BeginTransactionAsync())
        {
            await app.Tracker.TrackAsync(U(1), "holding");
            var call = tracker.TrackAsync(U(1), "purchase");

            Assert.Contains(
                "could not be stored",
                (await Assert.ThrowsAsync<InvalidOperationException>(() => tracker.FlushAsync())).Message);
            await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => call);
        }

        await tracker.TrackAsync(U(1), "purchase");
        await tracker.FlushAsync();
        Assert.Equal([1], await app.MatchAsync(Times(1)));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task An_event_counts_once_when_the_connection_breaks_at_its_commit_on_PostgreSQL(bool commitArrives)
    {
        await using var database = await TestDatabase.CreateAsync(Db.Postgres);
        await using var proxy = new CommitCutter(database.ConnectionString, commitArrives);
        await using var app = await StartAsync(
            Db.Postgres,
            users: 1,
            new() { Database = database, Context = (options, _) => options.UseNpgsql(proxy.ConnectionString) });

        proxy.CutNextCommit();
        await app.Tracker.TrackAsync(U(1), "purchase");

        Assert.Equal(1, proxy.Cuts);
        Assert.Equal([1], await app.MatchAsync(Times(1)));
    }

    [Fact]
    public async Task A_lost_commit_is_not_believed_when_a_crash_has_given_its_id_to_another_transaction_on_PostgreSQL()
    {
        await using var app = await StartAsync(Db.Postgres);
        await using var session = await app.Get<Hosting.StickleRuntime>().OpenAsync(default);
        var (store, lost, other) = (session.Provider.Facts, new CommitMark(null), new CommitMark(null));

        var id = await session.AtomicallyAsync(() => store.BeginAsync(session, TimeSpan.Zero, other, default), default);

        Assert.True(await store.WasCommittedAsync(session, id!, other, default));
        Assert.False(await store.WasCommittedAsync(session, id!, lost, default));
    }

    [Fact]
    public async Task Commit_marks_do_not_pile_up_on_PostgreSQL()
    {
        await using var app = await StartAsync(Db.Postgres, users: 1);
        await app.SqlAsync(t => $"INSERT INTO {t.Leases} VALUES ('commit of an ended process', 0, now() - interval '2 days')");

        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Get<Retention.Pruner>().PruneAsync(repartition: false, default);

        Assert.Equal(["True"], await app.SqlAsync(t => $"SELECT expires_at > now() - interval '1 day' FROM {t.Leases}"));
    }
}

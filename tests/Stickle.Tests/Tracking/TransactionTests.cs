using System.Transactions;
using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Tracking;

public class TransactionTests
{
    [Theory, OnBoth(true), OnBoth(false)]
    public async Task Awaited_calls_in_the_apps_transaction_share_its_fate(Db db, bool commit)
    {
        await using var app = await StartAsync(db, users: 1);
        var both = Times(1) & Filter.Number("score").EqualTo(3);

        await using (var transaction = await app.Db.Database.BeginTransactionAsync())
        {
            await app.Tracker.TrackAsync(U(1), "purchase", id: "a");
            await app.Tracker.SetAttributeAsync(U(1), "score", 3);
            Assert.Equal([1], await app.MatchAsync(both));
            await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        }

        Assert.Equal(commit ? [1] : [], await app.MatchAsync(Times(1) | Filter.Number("score").IsNotNull()));
        await app.Tracker.TrackAsync(U(1), "purchase", id: "a");
        Assert.Equal([1], await app.MatchAsync(Times(1)));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth(true), OnBoth(false)]
    public async Task A_flush_in_a_transaction_does_not_wait_on_the_queue_and_its_events_count_once(Db db, bool commit)
    {
        await using var app = await StartAsync(db, users: 1);

        await using (var transaction = await app.Db.Database.BeginTransactionAsync())
        {
            await app.Tracker.TrackAsync(U(1), "first");
            app.Tracker.Track(U(1), "purchase");
            await app.Tracker.FlushAsync();
            Assert.Equal([1], await app.MatchAsync(Times(1)));
            await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        }

        await app.Tracker.FlushAsync();
        Assert.Equal([1], await app.MatchAsync(Times(1)));
    }

    [Theory, OnBoth]
    public async Task Tracking_in_a_transaction_works_before_the_host_has_started(Db db)
    {
        await using var database = TestDatabase.Absent(db);
        await using var app = new TestApp<AppDb>(database, new() { Database = database });
        await app.Db.Database.EnsureCreatedAsync();

        foreach (var commit in new[] { false, true })
        {
            await using var transaction = await app.Db.Database.BeginTransactionAsync();
            await app.AddAsync(new User { Id = 1 });
            await app.Tracker.TrackAsync(U(1), "purchase");
            await (commit ? transaction.CommitAsync() : transaction.RollbackAsync());
        }

        Assert.Equal([1], await app.MatchAsync(Times(1)));
    }

    // EF's SQLite provider has no ambient transactions.
    [Fact]
    public async Task An_ambient_transaction_counts_as_the_apps_on_PostgreSQL()
    {
        await using var app = await StartAsync(Db.Postgres, users: 2);

        foreach (var user in new[] { 1, 2 })
        {
            using var ambient = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled);
            await app.Tracker.TrackAsync(U(user), "purchase");
            if (user == 2)
            {
                ambient.Complete();
            }
        }

        Assert.Equal([2], await app.MatchAsync(Times(1)));
    }

    [Fact]
    public async Task A_subject_that_an_open_transaction_holds_delays_no_other_on_PostgreSQL()
    {
        await using var app = await StartAsync(Db.Postgres, users: 9);
        var elsewhere = app.Host.Services.GetRequiredService<IStickleTracker>();
        await elsewhere.TrackAsync(U(1), "purchase");
        await using var transaction = await app.Db.Database.BeginTransactionAsync();
        await app.Tracker.TrackAsync(U(5), "purchase");

        var calls = Enumerable.Range(2, 8).ToDictionary(user => user, user => elsewhere.TrackAsync(U(user), "purchase"));
        await Task.WhenAll(calls.Where(call => call.Key != 5).Select(call => call.Value));
        Assert.False(calls[5].IsCompleted);
        await transaction.CommitAsync();
        await calls[5];

        Assert.Equal([5], await app.MatchAsync(Times(2)));
        Assert.Equal([1, 2, 3, 4, 6, 7, 8, 9], await app.MatchAsync(Times(1)));
        await app.AssertVerifiesAsync();
    }
}

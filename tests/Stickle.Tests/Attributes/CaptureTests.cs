using System.Data.Common;
using System.Transactions;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;
using static Stickle.Tests.Attributes.Club;

namespace Stickle.Tests.Attributes;

public class CaptureTests
{
    [Theory, OnBoth(false), OnBoth(true)]
    public async Task A_save_records_what_it_changes_and_nothing_else(Db db, bool sync)
    {
        await using var app = await StartAsync(db, new() { Pooled = true });

        await SaveAsync(club => club.Add(new Member { LifetimeValue = 49.90m }));
        await SaveAsync(club => club.Add(new Coach { Sport = "Judo", Tier = Tier.Gold }));
        await SaveAsync(club => club.Members.Find(1)!.Tier = Tier.Gold);
        await SaveAsync(club => club.Members.Find(1)!.Email = "one@example.com");
        await SaveAsync(club => club.Update(new Member { Id = 1, Tier = Tier.Gold, LifetimeValue = 49.9000m }));
        await SaveAsync(club => club.Attach(new Member { Id = 1 }).Entity.LifetimeValue = 60);
        await SaveAsync(club => club.Members.Find(1)!.LifetimeValue = null);
        await SaveAsync(club => club.Remove(new Coach { Id = 2 }));

        Assert.Equal(
            ["1 ltv=49.9", "1 ltv=60", "1 ltv=", "1 tier=Free", "1 tier=Gold", "2 sport=Judo", "2 tier=Gold"],
            await app.ValuesAsync());
        Assert.Equal(
            [
                "1 tier:  > Free", "1 ltv:  > 49.9", "2 sport:  > Judo", "2 tier:  > Gold", "1 tier: Free > Gold",
                "1 ltv: 49.9 > 60", "1 ltv: 60 > ",
            ],
            await app.HeardAsync());
        Assert.Equal(1, await app.Db.Members.StickleWhere(Filter.Text("tier").EqualTo("Gold")).CountAsync());
        await app.AssertVerifiesAsync();

        async Task SaveAsync(Action<ClubDb> change)
        {
            await using var scope = app.Host.Services.CreateAsyncScope();
            var club = scope.ServiceProvider.GetRequiredService<ClubDb>();
            change(club);
            Assert.Equal(1, sync ? club.SaveChanges() : await club.SaveChangesAsync());
        }
    }

    [Theory, OnBoth]
    public async Task Converted_and_generated_columns_are_captured_as_a_refresh_reads_them(Db db)
    {
        await using var app = await StartAsync(db);

        // SQLite keeps no zone, and PostgreSQL takes nothing but UTC.
        var opened = new DateTime(2026, 3, 1, 9, 30, 0, db == Db.Sqlite ? DateTimeKind.Local : DateTimeKind.Utc);
        var locker = new Locker
        {
            Tier = Tier.Gold,
            Deposit = new(12.50m),
            Locked = true,
            Fill = 0.1,
            Due = new(2026, 7, 1),
            OpenedAt = opened.AddTicks(1_234_567),
            Tags = ["a"],
        };
        app.Db.Add(locker);
        await app.Db.SaveChangesAsync();
        locker.Floor = 7;
        locker.Tags.Add("b");
        await app.Db.SaveChangesAsync();

        await app.RefreshAsync();

        string[] values =
        [
            "above=4", "above=8", "deposit=12.5", "due=2026-07-01", "fill=0.1", "floor=3", "floor=7", "locked=true",
            "opened_at=2026-03-01T09:30:00.123456Z", """tags=["a"]""", """tags=["a","b"]""", "tier=Gold",
        ];
        Assert.Equal(values.Select(value => $"{locker.Id} {value}"), await app.ValuesAsync("locker"));
    }

    [Theory, OnBoth]
    public async Task An_entity_that_replaces_another_under_the_same_key_is_captured(Db db)
    {
        await using var app = await StartAsync(db);
        await app.AddAsync(new Venue { Id = "a", Seats = 1 });

        app.Db.Remove(await app.Db.Venues.SingleAsync());
        await app.AddAsync(new Venue { Id = "a", Seats = 2 });

        Assert.Equal(["a seats=1", "a seats=2"], await app.ValuesAsync("venue"));
    }

    [Theory, OnBoth]
    public async Task Only_what_is_committed_is_recorded_or_heard_of(Db db)
    {
        await using var app = await StartAsync(db);
        await using (await app.Db.Database.BeginTransactionAsync())
        {
            await app.AddAsync(new Member { Id = 1 });
            await app.Tracker.TrackAsync(M(1), "abandoned");
        }

        await using (var transaction = await app.Db.Database.BeginTransactionAsync())
        {
            await app.AddAsync(new Member { Id = 2 });
            await transaction.CreateSavepointAsync("before");
            await app.AddAsync(new Member { Id = 3 });
            await app.Tracker.TrackAsync(M(2), "undone");
            await transaction.RollbackToSavepointAsync("before");
            await Assert.ThrowsAsync<DbUpdateException>(() => app.AddAsync(new Member { Id = 4 }, new Member { Id = 2 }));
            app.Db.ChangeTracker.Clear();
            await app.Tracker.TrackAsync(M(2), "kept");

            Assert.Equal("Free", (await app.Get<IStickleAttributes>().GetAsync(M(2), "tier"))?.Text);
            Assert.Empty(await app.HeardAsync());
            await transaction.CommitAsync();
        }

        Assert.Equal(["2 tier=Free"], await app.ValuesAsync());
        Assert.Equal(["2 tier:  > Free", "2 kept"], await app.HeardAsync());
    }

    [Theory, OnBoth]
    public async Task A_save_whose_capture_fails_stores_no_row_and_can_be_repeated(Db db)
    {
        await using var app = await StartAsync(db);
        var member = app.Db.Add(new Member()).Entity;
        await app.SqlAsync(t => $"ALTER TABLE {t.Metrics} RENAME COLUMN name TO gone");

        await Assert.ThrowsAnyAsync<DbException>(() => app.Db.SaveChangesAsync());
        await using (var transaction = await app.Db.Database.BeginTransactionAsync())
        {
            Assert.ThrowsAny<DbException>(() => app.Db.SaveChanges());
            await transaction.CommitAsync();
        }

        Assert.Equal((0, 0), (await app.Db.Members.CountAsync(), member.Id));
        await app.SqlAsync(t => $"ALTER TABLE {t.Metrics} RENAME COLUMN gone TO name");
        await app.Db.SaveChangesAsync();
        Assert.Equal([$"{member.Id} tier=Free"], await app.ValuesAsync());
    }

    [Theory, OnBoth]
    public async Task A_retrying_strategy_repeats_the_save_and_its_capture_as_one(Db db)
    {
        var flaky = new FailingCommits();
        await using var app = await StartAsync(db, new()
        {
            Context = (options, database) => (db == Db.Sqlite
                ? options.UseSqlite(database.ConnectionString, sqlite => sqlite.ExecutionStrategy(each => new Retrying(each)))
                : options.UseNpgsql(database.ConnectionString, postgres => postgres.EnableRetryOnFailure(3, TimeSpan.Zero, null)))
                .AddInterceptors(flaky),
        });
        var member = app.Db.Add(new Member()).Entity;

        flaky.Left = 2;
        await app.Db.SaveChangesAsync();
        (member.Tier, flaky.Left) = (Tier.Gold, flaky.Left + 2);
        app.Db.SaveChanges();
        (member.LifetimeValue, app.Db.Database.AutoTransactionBehavior) = (5, AutoTransactionBehavior.Never);
        await app.Db.SaveChangesAsync();

        var id = await app.Db.Members.Select(each => each.Id).SingleAsync();
        Assert.Equal((0, id), (flaky.Left, member.Id));
        Assert.Equal([$"{id} ltv=5", $"{id} tier=Free", $"{id} tier=Gold"], await app.ValuesAsync());
        Assert.Equal([$"{id} tier:  > Free", $"{id} tier: Free > Gold", $"{id} ltv:  > 5"], await app.HeardAsync());
    }

    [Fact]
    public async Task On_PostgreSQL_a_TransactionScope_decides_too()
    {
        await using var app = await StartAsync(Db.Postgres);
        foreach (var (id, completes) in new[] { (1, false), (2, true) })
        {
            using var scope = new TransactionScope();
            app.Db.Add(new Member { Id = id });
            app.Db.SaveChanges();
            if (completes)
            {
                scope.Complete();
            }
        }

        Assert.Equal(["2 tier=Free"], await app.ValuesAsync());
        Assert.Equal(["2 tier:  > Free"], await app.HeardAsync());
    }

    [Theory, OnBoth]
    public async Task The_row_outranks_a_clock_that_is_ahead_and_a_value_too_long_does_not_fail_the_save(Db db)
    {
        await using var app = await StartAsync(db);
        var (coach, attributes) = (app.Db.Add(new Coach { Id = 1, Sport = "Judo" }).Entity, app.Get<IStickleAttributes>());
        await app.Tracker.SetAttributeAsync(coach, "sport", "Polo", at: app.Now.AddMinutes(1));

        await app.Db.SaveChangesAsync();
        Assert.Equal(new StickleValue("Judo"), await attributes.GetAsync(coach, "sport"));
        coach.Sport = new('x', 20_000);
        await app.Db.SaveChangesAsync();

        Assert.Null(await attributes.GetAsync(coach, "sport"));
        Assert.StartsWith(
            "A value of the attribute sport of member cannot be stored, and counts as missing. "
                + "An attribute value may have 16384 characters; this one has 20000.",
            Assert.Single(app.Log),
            StringComparison.Ordinal);
        await app.AssertVerifiesAsync();
    }

    private sealed class Retrying(ExecutionStrategyDependencies services) : ExecutionStrategy(services, 3, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => exception is TimeoutException;
    }

    private sealed class FailingCommits : DbTransactionInterceptor
    {
        public int Left { get; set; }

        public override InterceptionResult TransactionCommitting(
            DbTransaction transaction, TransactionEventData eventData, InterceptionResult result)
        {
            if (Left == 0)
            {
                return result;
            }

            Left--;
            throw new TimeoutException();
        }

        public override ValueTask<InterceptionResult> TransactionCommittingAsync(
            DbTransaction transaction,
            TransactionEventData eventData,
            InterceptionResult result,
            CancellationToken cancellationToken = default) => new(TransactionCommitting(transaction, eventData, result));
    }
}

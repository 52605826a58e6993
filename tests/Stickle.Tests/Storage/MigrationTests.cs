using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Stickle.Hosting;
using Stickle.Schema;
using Stickle.Storage;
using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Storage;

public class MigrationTests
{
    [Theory, OnBoth(true), OnBoth(false)]
    public async Task EnsureCreated_makes_the_apps_tables_before_or_after_Stickles(Db db, bool before)
    {
        await using var database = TestDatabase.Absent(db);
        await using var app = await StartAsync<AppDb>(db, new() { Database = database, CreateTables = before });

        Assert.Equal(!before, app.Db.Database.EnsureCreated());
        Assert.False(await app.Db.Database.EnsureCreatedAsync());
        await app.AddAsync(new User { Id = 1 });
        await app.Tracker.TrackAsync(U(1), "purchase");
        Assert.Equal([1], await app.MatchAsync(Times(1)));
    }

    [Theory, OnBoth(true), OnBoth(false)]
    public async Task Migrate_applies_the_apps_migrations_before_or_after_Stickles(Db db, bool before)
    {
        await using var database = TestDatabase.Absent(db);
        await using var app = new TestApp<MigratedDb>(database, new() { Database = database });

        await (before ? app.Db.Database.MigrateAsync() : app.Host.StartAsync());
        await (before ? app.Host.StartAsync() : app.Db.Database.MigrateAsync());
        await app.AddAsync(new Reader { Id = "a" });
        await app.Tracker.TrackAsync(new Reader { Id = "a" }, "purchase");

        Assert.Equal(1, await app.Db.Set<Reader>().StickleWhere(Times(1)).CountAsync());
        Assert.Equal([typeof(Reader)], app.Db.GetService<IDesignTimeModel>().Model.GetEntityTypes().Select(type => type.ClrType));
    }

    [Theory, OnBoth]
    public async Task A_database_that_is_deleted_and_created_again_gets_Stickles_tables_again(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        await app.Tracker.TrackAsync(U(1), "purchase");

        await app.Db.Database.EnsureDeletedAsync();
        await app.Db.Database.EnsureCreatedAsync();
        await app.AddAsync(new User { Id = 1 });

        Assert.Equal([1], await app.MatchAsync(Times(0)));
    }

    [Theory, OnBoth]
    public async Task Instances_that_start_together_migrate_once(Db db)
    {
        await using var database = TestDatabase.Absent(db);

        var apps = await Task.WhenAll(Enumerable.Range(0, 4)
            .Select(_ => Task.Run(() => StartAsync<AppDb>(db, new() { Database = database, CreateTables = false }))));

        Assert.Equal(["1|0001_initial"], await apps[0].SqlAsync(t => $"SELECT version, name FROM {t.Migrations}"));
        await Task.WhenAll(apps.Select(app => app.DisposeAsync().AsTask()));
    }

    [Theory, OnBoth]
    public async Task A_database_newer_than_the_code_is_refused_by_name(Db db)
    {
        await using var app = await StartAsync(db);
        await app.SqlAsync(t => $"INSERT INTO {t.Migrations} (version, name) VALUES (999, '0999_from_the_future')");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            StartAsync<AppDb>(db, new() { Database = app.Database }));

        Assert.Contains("newer than this version of Stickle: it has the migration 0999_from_the_future", error.Message);
    }

    [Theory, OnBoth]
    public async Task Without_automatic_migration_start_up_says_what_to_run_and_the_script_is_enough(Db db)
    {
        await using var database = TestDatabase.Absent(db);
        var setup = new TestSetup { Database = database, Options = options => options.AutoMigrate = false };

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync<AppDb>(db, setup));
        await using (var administrator = new TestApp<AppDb>(database, setup))
        {
            await administrator.SqlAsync(_ => Sql.Raw(new Migrator(administrator.Get<StickleRuntime>().Storage).Script()));
        }

        await using var app = await StartAsync(db, users: 1, setup);
        await app.Tracker.TrackAsync(U(1), "purchase");
        Assert.Contains("dotnet stickle migrate", error.Message);
        Assert.Equal([1], await app.MatchAsync(Times(1)));
    }

    [Theory, OnBoth]
    public async Task A_model_whose_facts_are_stored_under_another_type_of_key_is_refused(Db db)
    {
        await using var app = await StartAsync(db);
        await app.Tracker.TrackAsync(U(1), "purchase");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            StartAsync<MigratedDb>(db, new() { Database = app.Database }));

        Assert.Contains("stores the model 'user' with integer keys, but here it has text keys", error.Message);
    }

    [StickleModel("user")]
    public class Reader : IStickleEntity
    {
        public string Id { get; set; } = "";
    }

    public class MigratedDb(DbContextOptions<MigratedDb> options) : DbContext(options)
    {
        public DbSet<Reader> Readers => Set<Reader>();
    }

    [DbContext(typeof(MigratedDb))]
    [Migration("20260101000000_Readers")]
    public class AddReaders : Migration
    {
        protected override void Up(MigrationBuilder migrationBuilder) =>
            migrationBuilder.CreateTable(
                "Readers",
                table => new { Id = table.Column<string>() },
                constraints: table => table.PrimaryKey("PK_Readers", row => row.Id));
    }
}

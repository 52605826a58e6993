using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.TestHost;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Npgsql;
using static Stickle.Tests.TestApp;
using static Stickle.Tests.Tracking.TrackerTests;

namespace Stickle.Tests.Storage;

public class ContextSetupTests
{
    [Theory, OnBoth]
    public async Task A_pooled_context_with_snake_case_names_and_retries_tracks_filters_and_exports(Db db)
    {
        await using var app = await StartAsync(db, users: 2, new()
        {
            Pooled = true,
            Classes = [typeof(Quiet)],
            Context = (options, database) =>
                (
                    db == Db.Sqlite
                        ? options.UseSqlite(
                            database.ConnectionString,
                            sqlite => sqlite.ExecutionStrategy(services => new Retrying(services)))
                        : options.UseNpgsql(database.ConnectionString, postgres => postgres.EnableRetryOnFailure())
                ).UseSnakeCaseNamingConvention(),
        });

        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Db.Database.CreateExecutionStrategy().ExecuteAsync(async () =>
        {
            await using var transaction = await app.Db.Database.BeginTransactionAsync();
            await app.Tracker.TrackAsync(U(1), "purchase");
            await transaction.CommitAsync();
        });

        for (var lease = 0; lease < 3; lease++)
        {
            await app.Exporter.ExportAsync<Quiet>();
            await using var scope = app.Host.Services.CreateStickleScope();
            Assert.Equal([1], await User.Query().StickleWhere(Times(2) & Filter.Segment<Quiet>().IsNotInSegment()).IdsAsync());
        }
    }

    [Theory, OnBoth]
    public async Task Each_request_has_a_context_for_Query_whichever_of_the_two_is_added_first(Db db)
    {
        await using var database = await TestDatabase.CreateAsync(db);
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseTestServer();
        builder.Services.AddStickle<AppDb>().Types.Only = [];
        builder.Services.AddDbContextFactory<AppDb>(options => database.Configure(options));
        await using var web = builder.Build();
        web.MapGet("/", async (AppDb context, IStickleTracker tracker) =>
        {
            await context.Database.EnsureCreatedAsync();
            var user = context.Add(new User()).Entity;
            await context.SaveChangesAsync();
            await tracker.TrackAsync(user, "purchase");
            return ReferenceEquals(user, await User.Query().StickleWhere(Times(1)).SingleAsync());
        });
        await web.StartAsync();

        Assert.Equal("true", await web.GetTestClient().GetStringAsync("/"));
        await web.StopAsync();
    }

    [Fact]
    public async Task Query_uses_the_innermost_scope_and_without_one_says_how_to_get_one()
    {
        await using var app = await StartAsync(Db.Sqlite);

        await using (var outer = app.Host.Services.CreateStickleScope())
        {
            await using (var inner = app.Host.Services.CreateStickleScope())
            {
                Assert.Same(inner.ServiceProvider.GetRequiredService<AppDb>().Users, User.Query());
            }

            Assert.Same(outer.ServiceProvider.GetRequiredService<AppDb>().Users, User.Query());
        }

        Assert.Contains("services.CreateStickleScope()", Assert.Throws<InvalidOperationException>(() => User.Query()).Message);
    }

    [Fact]
    public async Task A_data_source_and_a_role_named_stickle_work_on_PostgreSQL()
    {
        await using var database = await TestDatabase.CreateAsync(Db.Postgres);
        await using var source = NpgsqlDataSource.Create(database.ConnectionString + ";Search Path=stickle,public");
        await using var app = await StartAsync(
            Db.Postgres,
            users: 1,
            new() { Database = database, Context = (options, _) => options.UseNpgsql(source) });

        await app.Tracker.TrackAsync(U(1), "purchase");

        Assert.Equal([1], await app.MatchAsync(Times(1)));
        Assert.Equal(["public"], await app.SqlAsync(_ => $"SELECT schemaname FROM pg_tables WHERE tablename = 'Users'"));
    }

    [Theory]
    [InlineData("Stickle:TimeZone", "Mars/Olympus", "Stickle:TimeZone must be an IANA name")]
    [InlineData("Stickle:SessionGap", "30", "Stickle:SessionGap must be above zero and at most a day")]
    [InlineData("Stickle:Queue:Capacity", "0", "Stickle:Queue:Capacity must be at least 1")]
    [InlineData("Stickle:Queue:RetryFor", "120", "Stickle:Queue:RetryFor must be from zero to a day")]
    [InlineData("Stickle:TimeZones", "UTC", "'TimeZones'")]
    [InlineData("STICKLE_FREQUENCY_EXPORT_SEGMENTS", "hourly", "must be a whole number of minutes")]
    public async Task A_wrong_setting_stops_start_up_and_is_named(string key, string value, string message)
    {
        await using var database = TestDatabase.Absent(Db.Sqlite);

        var error = await Assert.ThrowsAnyAsync<Exception>(
            () => StartAsync<AppDb>(Db.Sqlite, new() { Database = database, Configuration = { [key] = value } }));

        Assert.True(error is OptionsValidationException or InvalidOperationException);
        Assert.Contains(message, error.Message);
    }

    private sealed class Quiet : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(Times(0));
    }

    private sealed class Retrying(Microsoft.EntityFrameworkCore.Storage.ExecutionStrategyDependencies services)
        : Microsoft.EntityFrameworkCore.Storage.ExecutionStrategy(services, 3, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => exception is TimeoutException;
    }
}

using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.Storage;
using MediatR;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Quartz;
using Stickle.Hosting;
using Stickle.Segments.Scheduling;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Workers;

public class WorkerTests
{
    [Fact]
    public async Task Hangfire_runs_every_job_in_place_of_Quartz()
    {
        await using var database = await TestDatabase.CreateAsync(Db.Postgres);
        await (await StartAsync(Db.Postgres, users: 2, new() { Database = database })).DisposeAsync();
        await using var app = await StartAsync<AppDb>(Db.Postgres, new()
        {
            Database = database,
            Classes = [typeof(Buyers)],
            Options = options => options.RunWorkers = true,
            Services = services =>
            {
                services.AddHangfire(hangfire => hangfire.UsePostgreSqlStorage(
                    storage => storage.UseNpgsqlConnection(database.ConnectionString),
                    new() { QueuePollInterval = TimeSpan.FromMilliseconds(100) }));
                services.AddHangfireServer(server => server.WorkerCount = 1);
                services.AddStickle<AppDb>().UseHangfire();
            },
        });
        var (storage, names) = (app.Get<JobStorage>(), app.Get<IEnumerable<IRecurringJob>>().Select(job => job.Name).ToList());

        await EventuallyAsync(() => Task.FromResult(storage.GetMonitoringApi().SucceededListCount() >= names.Count));

        using var connection = storage.GetConnection();
        var recurring = connection.GetRecurringJobs().ToDictionary(job => job.Id, job => job.Cron);
        Assert.Equal(names.Select(name => $"stickle:{name}").Order(), recurring.Keys.Order());
        Assert.Equal(
            ("* * * * *", "*/10 * * * *", "0 * * * *"),
            (recurring["stickle:export-segments"], recurring["stickle:prune"], recurring["stickle:record-statistics"]));
        Assert.DoesNotContain(app.Get<IEnumerable<IHostedService>>(), service => service is QuartzWorkers);
        Assert.Equal(Noon, (await app.Get<ISegmentReader>().GetAsync<Buyers>()).ExportedAt);
        await app.Tracker.TrackAsync(U(2), "purchase");
        await EventuallyAsync(async () => await app.MembersAsync("Buyers") is [2]);
        Assert.Equal(0, storage.GetMonitoringApi().FailedCount());
    }

    [Fact]
    public async Task The_apps_own_Quartz_neither_sees_nor_stops_Stickles_jobs()
    {
        var ran = new TaskCompletionSource();
        await using var app = await StartAsync<AppDb>(Db.Sqlite, new()
        {
            Classes = [typeof(Buyers)],
            Options = options => options.RunWorkers = true,
            Services = services =>
            {
                services.AddSingleton(ran);
                services.AddQuartz(quartz => quartz.ScheduleJob<Report>(trigger => trigger.WithSimpleSchedule(
                    every => every.WithInterval(TimeSpan.FromHours(1)).RepeatForever())));
                services.AddQuartzHostedService();
            },
        });
        await EventuallyAsync(() => Task.FromResult(ran.Task.IsCompleted));
        var own = await app.Get<ISchedulerFactory>().GetScheduler();
        Assert.Single(await own.GetJobKeys(GroupMatcher<JobKey>.AnyGroup()));

        await own.Shutdown();
        await app.SaveAsync("Later", Filter.All());

        var reader = app.Get<ISegmentReader>();
        await EventuallyAsync(async () => await reader.ListAsync() is [{ ExportedAt: not null }, { ExportedAt: not null }]);
        Assert.Empty(app.Log);
    }

    [Theory, OnBoth]
    public async Task A_process_of_its_own_exports_and_calls_listeners_for_an_app_that_runs_no_workers(Db db)
    {
        await using var web = await StartAsync(db, users: 2, new() { Classes = [typeof(Buyers)], Now = DateTimeOffset.UtcNow });
        await using var worker = ChildProcess.Start(RunWorkerAsync, db.ToString(), web.Database.ConnectionString);
        await EventuallyAsync(async () => (await web.Get<ISegmentReader>().GetAsync<Buyers>()).ExportedAt is not null);

        await web.Tracker.TrackAsync(U(2), "purchase");

        Assert.Equal("Welcome, 2", await worker.ReadLineAsync().WaitAsync(TimeSpan.FromSeconds(90)));
        Assert.Equal([2], await web.MembersAsync("Buyers"));
    }

    private static async Task RunWorkerAsync(string[] given)
    {
        string[] args = [$"--ConnectionStrings:App={given[1]}", "--Logging:LogLevel:Default=None"];
        var builder = Host.CreateApplicationBuilder(args);
        builder.Services.AddDbContext<AppDb>(options => Connect(options, builder.Configuration.GetConnectionString("App")));
        builder.Services.AddStickle<AppDb>().AddAssembly(typeof(Buyers).Assembly);
        builder.Services.AddStickle<AppDb>().Types.Only = [typeof(Buyers), typeof(Welcome)];
        await builder.Build().RunAsync();

        void Connect(DbContextOptionsBuilder options, string? connection) =>
            _ = given[0] == nameof(Db.Sqlite) ? options.UseSqlite(connection) : options.UseNpgsql(connection);
    }

    private sealed class Buyers : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(SegmentSteps.Bought);
    }

    private sealed class Welcome : INotificationHandler<EnteredSegment<Buyers>>
    {
        public Task Handle(EnteredSegment<Buyers> entered, CancellationToken cancellationToken) =>
            Console.Out.WriteLineAsync($"Welcome, {entered.Key}");
    }

    private sealed class Report(TaskCompletionSource ran) : IJob
    {
        public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
        {
            ran.TrySetResult();
            return default;
        }
    }
}

using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace Stickle.Cli.Tests;

/// <summary>
/// The app's entry point runs in this process. <see cref="PackageTests"/> covers building and starting a real one.
/// </summary>
public class InAppTests
{
    private static readonly Guid First = new("0a000000-0000-0000-0000-0000000000ff");
    private static readonly Guid Second = new("f0000000-0000-0000-0000-000000000001");

    [Theory, OnBoth("web"), OnBoth("host builder"), OnBoth("worker")]
    public async Task Commands_use_the_services_and_segments_of_an_app_that_never_starts(Db db, string style)
    {
        await using var desk = await ShopAsync(db);
        var wentOn = false;
        desk.AppMain = () =>
        {
            try
            {
                Build(style, services => AddShop(services, desk)).Run();
            }
            finally
            {
                wentOn = true;
            }
        };

        await desk.SucceedsAsync("import", "orders.csv");

        Assert.Equal(["2", "9", "10"], await desk.QueryAsync(Desk.Everyone));
        Assert.Equal(
            ["Buyers (user): 1 member, 1 entered, 0 exited"],
            await desk.SucceedsAsync("export-segments", "--now", "2026-01-12"));
        Assert.Equal(["10"], await desk.QueryAsync("""{"segment": "Buyers", "is": "in"}"""));
        Assert.False(wentOn);
    }

    [Theory, OnBoth]
    public async Task Alone_the_tool_looks_after_the_database_of_an_app_but_does_not_query_it(Db db)
    {
        await using var desk = await ShopAsync(db);
        desk.Write("devices.csv", $"id,os\n{Second},b\n{First},a\n");
        await desk.SucceedsAsync("import", "orders.csv");
        await desk.SucceedsAsync("import", "devices.csv", "--model", "device", "--attribute", "os");
        await desk.SucceedsAsync("save-segment", "All", "--model", "device", "--filter", Desk.Everyone);
        Assert.Equal([$"{First}", $"{Second}"], await desk.QueryAsync(Desk.Everyone, "--model", "device"));
        Assert.Equal(
            ["key,entered_at,os\r", $"{First},2026-01-01T00:00:00Z,a\r", $"{Second},2026-01-01T00:00:00Z,b\r"],
            await desk.SucceedsAsync("export-segment", "All", "--csv", "-", "--now", "2026-01-01"));

        desk.AppMain = null;

        Assert.Equal(["The schema is up to date."], await desk.SucceedsAsync("migrate"));
        await desk.SucceedsAsync("rebuild", "--time-zone", "Asia/Tokyo");
        await desk.SucceedsAsync("verify");
        await desk.SucceedsAsync("verify", "--model", "device");
        var refused = await desk.RunAsync("query", "--filter", Desk.Everyone);
        Assert.Equal((2, ""), (refused.Code, refused.Out));
        Assert.Contains("belongs to an app", refused.Error, StringComparison.Ordinal);
    }

    [Theory, InlineData("web"), InlineData("worker")]
    public async Task Serve_needs_a_free_port_takes_events_at_both_prefixes_and_answers_other_routes_only_directly(string style)
    {
        await using var desk = await ShopAsync(Db.Sqlite);
        desk.AppMain = () => Build(style, services => AddShop(services, desk));
        using var occupant = new TcpListener(IPAddress.Loopback, 0);
        occupant.Start();
        var address = $"http://{occupant.LocalEndpoint}";
        string[] serve = ["serve", "--urls", address, "--write-key", "k"];

        var refused = await desk.RunAsync(serve);
        Assert.Equal((1, ""), (refused.Code, refused.Out));
        Assert.Contains("address already in use", refused.Error, StringComparison.Ordinal);

        occupant.Stop();
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address) };
        var serving = desk.RunAsTypedAsync(serve, cancellationToken: stop.Token);
        while (!serving.IsCompleted
            && await Record.ExceptionAsync(() => client.GetStringAsync("/stickle/stickle.js")) is not null)
        {
            await Task.Delay(25);
        }

        foreach (var (prefix, user) in new[] { ("", 2), ("/stickle", 9) })
        {
            using var call = new StringContent($$"""{"writeKey": "k", "userId": {{user}}, "event": "called"}""");
            (await client.PostAsync($"{prefix}/v1/track", call)).EnsureSuccessStatusCode();
        }

        var direct = await client.GetAsync("/stickle/refine/antiforgery");
        client.DefaultRequestHeaders.Add("X-Forwarded-For", "192.0.2.7");
        var proxied = await client.GetAsync("/stickle/refine/antiforgery");
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.Forbidden), (direct.StatusCode, proxied.StatusCode));

        await stop.CancelAsync();
        Assert.Equal(new(0, $"Listening on {address}\n", ""), await serving);
        Assert.Equal(
            ["2", "9"],
            await desk.QueryAsync("""{"eventCount": "called", "aggregate": "count", "during": ["-1h", "now"], "equalTo": 1}"""));
    }

    [Fact]
    public async Task What_is_the_apps_own_to_decide_is_refused()
    {
        await using var desk = await ShopAsync(Db.Sqlite);
        desk.AppMain = () =>
            Build("worker", services => AddShop(services.Configure<StickleOptions>(o => o.TimeZone = "UTC"), desk));

        var (group, zone) = (
            await desk.RunAsync("import", "orders.csv", "--group", "1"),
            await desk.RunAsync("rebuild", "--time-zone", "Asia/Tokyo"));

        Assert.Equal((2, 2), (group.Code, zone.Code));
        Assert.StartsWith("--group works only with --database.", group.Error, StringComparison.Ordinal);
        Assert.StartsWith("The app sets Stickle:TimeZone to UTC", zone.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_app_that_yields_no_Stickle_is_explained()
    {
        await using var desk = Desk.Empty();
        (Action Main, int Code, string Message)[] apps =
        [
            (() => Build("worker", _ => { }), 2, "The app builds its host without Stickle."),
            (() => { }, 2, "The app ended without building a host."),
            (() => throw new FormatException("No key."), 1, "The app failed before its host was built: No key.\n"),
        ];

        foreach (var (main, code, message) in apps)
        {
            desk.AppMain = main;
            var outcome = await desk.RunAsync("verify");

            Assert.Equal((code, ""), (outcome.Code, outcome.Out));
            Assert.StartsWith(message, outcome.Error, StringComparison.Ordinal);
        }
    }

    private static IHost Build(string style, Action<IServiceCollection> add)
    {
        // Watching settings files would take one of the system's few file watchers for each host.
        string[] args = ["--hostBuilder:reloadConfigOnChange=false"];
        if (style == "host builder")
        {
            return Host.CreateDefaultBuilder(args).ConfigureServices(add).Build();
        }

        IHostApplicationBuilder builder =
            style == "web" ? WebApplication.CreateBuilder(args) : Host.CreateApplicationBuilder(args);
        add(builder.Services);
        return builder is WebApplicationBuilder web ? web.Build() : ((HostApplicationBuilder)builder).Build();
    }

    private static void AddShop(IServiceCollection services, Desk desk) => services
        .AddSingleton(TimeProvider.System)
        .AddSingleton(new Lately(TimeSpan.FromDays(7)))
        .AddHostedService<MustNotStart>()
        .AddDbContext<Shop>(options => desk.Database.Configure(options))
        .AddStickle<Shop>();

    private static async Task<Desk> ShopAsync(Db db)
    {
        var desk = await Desk.CreateAsync(db);
        desk.Write("orders.csv", "id,time,event\n10,2026-01-10,purchase\n9,2025-01-10,purchase\n");
        desk.AppMain = () => Build("worker", services => AddShop(services, desk));
        var services = new ServiceCollection();
        AddShop(services, desk);
        await using var provider = services.BuildServiceProvider();
        var shop = provider.GetRequiredService<Shop>();
        await shop.Database.EnsureCreatedAsync();
        shop.AddRange(
            new User { Id = 10 },
            new User { Id = 2 },
            new User { Id = 9 },
            new Device { Id = Second },
            new Device { Id = First });
        await shop.SaveChangesAsync();
        return desk;
    }

    public sealed record Lately(TimeSpan Span);

    public sealed class User : IStickleEntity
    {
        public int Id { get; set; }
    }

    public sealed class Device : IStickleEntity
    {
        public Guid Id { get; set; }
    }

    public sealed class Shop(DbContextOptions<Shop> options) : DbContext(options)
    {
        public DbSet<User> Users => Set<User>();

        public DbSet<Device> Devices => Set<Device>();
    }

    public sealed class Buyers(Lately lately) : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) =>
            users.StickleWhere(Filter.EventCount("purchase").Count().InLast(lately.Span).GreaterThan(0));
    }

    public sealed class MustNotStart : BackgroundService
    {
        public override Task StartAsync(CancellationToken cancellationToken) =>
            throw new InvalidOperationException("It started.");

        protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.CompletedTask;
    }
}

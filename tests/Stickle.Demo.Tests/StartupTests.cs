using System.Net;
using System.Net.Sockets;
using Demo.Models;
using Microsoft.AspNetCore.Hosting;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Stickle;

namespace Demo.Tests;

public sealed class StartupTests(DemoApp app) : IClassFixture<DemoApp>
{
    [Fact]
    public async Task The_data_is_kept_for_a_day_and_then_seeded_afresh_with_the_same_segments()
    {
        var first = await RunAsync(DemoApp.Now);
        var soon = await RunAsync(DemoApp.Now.AddHours(23));
        var later = await RunAsync(DemoApp.Now.AddDays(40));

        Assert.Equal(first.SeededAt, soon.SeededAt);
        Assert.Equal((first.SeededAt.AddDays(40), first.Home), later);
    }

    [Fact]
    public async Task A_port_that_is_taken_gives_way_to_any_free_one_on_loopback()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = ((IPEndPoint)taken.LocalEndpoint).Port;
        await using var run = app.WithWebHostBuilder(host => host.UseSetting("Demo:Port", $"{port}"));

        Assert.Equal("http://127.0.0.1:0", run.Services.GetRequiredService<IConfiguration>()[WebHostDefaults.ServerUrlsKey]);
    }

    private async Task<(DateTime SeededAt, string Home)> RunAsync(DateTimeOffset time)
    {
        await using var run = app.StartedAt(time);
        using var browser = run.CreateClient();
        var home = await browser.GetStringAsync("/");
        await using var scope = run.Services.CreateStickleScope();
        var seed = await scope.ServiceProvider.GetRequiredService<AppDb>().SeedRuns.SingleAsync();
        return (seed.At, home[home.IndexOf("<table>", StringComparison.Ordinal)..]);
    }
}

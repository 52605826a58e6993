using Demo.Models;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Demo.Tests;

/// <summary>The demo on a database of its own, with a clock that stands still.</summary>
public sealed class DemoApp : WebApplicationFactory<AppDb>
{
    public static readonly DateTimeOffset Now = new(2030, 3, 14, 12, 0, 0, TimeSpan.Zero);

    public string Folder { get; } = Directory.CreateTempSubdirectory("stickle-demo-").FullName;

    /// <summary>Another run of the demo on the same database.</summary>
    public WebApplicationFactory<AppDb> StartedAt(DateTimeOffset time) => WithWebHostBuilder(builder => SetClock(builder, time));

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        SqliteConnection.ClearAllPools();
        if (Directory.Exists(Folder))
        {
            Directory.Delete(Folder, recursive: true);
        }
    }

    protected override void ConfigureWebHost(IWebHostBuilder builder) =>
        SetClock(builder.UseSetting("Demo:DataFolder", Folder), Now);

    private static void SetClock(IWebHostBuilder builder, DateTimeOffset time) =>
        builder.ConfigureServices(services => services.AddSingleton<TimeProvider>(new FakeTimeProvider(time)));
}

using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;

namespace Stickle.EndToEnd.Tests.Dashboard;

public class Customer : IStickleEntity
{
    public required string Id { get; set; }

    public required string Name { get; set; }

    public string PasswordHash { get; set; } = Site.Secret;

    [StickleTracked]
    public string Plan { get; set; } = "free";

    [StickleTracked]
    public int Seats { get; set; }
}

public class SiteDb(DbContextOptions<SiteDb> options) : DbContext(options)
{
    public DbSet<Customer> Customers => Set<Customer>();
}

/// <summary>An app with workers and a real clock, whose keys and texts are awkward.</summary>
public sealed class Site(WebApplication app, TestDatabase database, string root) : IAsyncDisposable
{
    public const string Secret = "never-sent";
    public const string Markup = "<img src=x onerror=alert(1)>";

    public string Origin => app.Urls.Single();

    public IServiceProvider Services => app.Services;

    /// <summary>The path of the dashboard.</summary>
    public string Root => root;

    public static async Task<Site> StartAsync(Db kind, string pathBase, string prefix, string? contentPolicy)
    {
        var database = await TestDatabase.CreateAsync(kind);
        var builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = "Development" });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting().AddDbContext<SiteDb>(options => database.Configure(options));
        builder.Services.AddStickle<SiteDb>().Model<Customer>(model => model.DisplayName(one => one.Name)).Types.Only = [];
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();

        var app = builder.Build();
        app.UsePathBase(pathBase).UseRouting().Use((http, next) =>
        {
            http.Response.Headers.ContentSecurityPolicy = contentPolicy;
            return next(http);
        });
        app.MapStickle(prefix);
        await using (var scope = app.Services.CreateAsyncScope())
        {
            var db = scope.ServiceProvider.GetRequiredService<SiteDb>();
            await db.Database.EnsureCreatedAsync();
            db.AddRange(
                new Customer { Id = "a b", Name = "Spaced", Plan = Markup, Seats = 10 },
                new Customer { Id = "x/y", Name = "Slashed", Seats = 9 },
                new Customer { Id = "ユーザー", Name = "Ünlatin", Seats = 200 },
                new Customer { Id = "segments", Name = "Reserved" });
            await db.SaveChangesAsync();
        }

        await app.StartAsync();
        return new(app, database, pathBase + prefix);
    }

    public async Task TrackAsync(string key, string name, int daysAgo = 0)
    {
        await using var scope = app.Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<IStickleTracker>()
            .TrackAsync(StickleSubject.Of<Customer>(key), name, value: 20, at: DateTimeOffset.UtcNow.AddDays(-daysAgo));
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        await database.DisposeAsync();
    }
}

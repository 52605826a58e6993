// scripts/check-packages copies this file into a new app that has Stickle's packages and nothing else of this repository.
using Microsoft.EntityFrameworkCore;
using Stickle;

Console.WriteLine("The app is starting.");
var builder = WebApplication.CreateBuilder(args);
var connectionString = builder.Configuration.GetConnectionString("App");
builder.Services.AddDbContext<AppDb>(options => options.UseSqlite(connectionString));
builder.Services.AddStickle<AppDb>();
await using var app = builder.Build();
app.UseStickle();
app.MapStickle();
await using (var setup = app.Services.CreateAsyncScope())
{
    await setup.ServiceProvider.GetRequiredService<AppDb>().Database.EnsureCreatedAsync();
}

await app.StartAsync();

using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
var script = await browser.GetStringAsync($"{app.Urls.Single()}/stickle/stickle.js");
Console.WriteLine(script.Contains("window.stickle") ? "The script is served." : script);

using var scope = app.Services.CreateStickleScope();
var db = scope.ServiceProvider.GetRequiredService<AppDb>();
var tracker = scope.ServiceProvider.GetRequiredService<IStickleTracker>();
var exporter = scope.ServiceProvider.GetRequiredService<ISegmentExporter>();
var (user, quiet, now) = (new User(), new User { LifetimeValue = 600 }, DateTimeOffset.UtcNow);
db.AddRange(user, quiet);
await db.SaveChangesAsync();

await tracker.TrackAsync(user, "purchase", value: 49.90m, properties: new { Plan = "pro" }, at: now.AddDays(-1), id: "order-17");
await tracker.SetAttributeAsync(user, "score", 120, at: now);
user.LifetimeValue = 900;
await db.SaveChangesAsync();
tracker.Track(user, "clicked:buy");
await tracker.FlushAsync();

var slipping = await User.Query()
    .StickleWhere(Filter.EventCount("purchase").Count().BetweenDates(now.AddDays(-60), now).EqualTo(0))
    .StickleOrWhere(Filter.SessionCount().Sum().Decreased()
        .BetweenDateRanges(compareTo: (now.AddDays(-14), now.AddDays(-7)), current: (now.AddDays(-7), now))
        .GreaterThan(2))
    .ToListAsync();

await exporter.ExportAsync<AtRisk>();
var atRisk = await db.Users.StickleWhere(Filter.Segment<AtRisk>().IsInSegment()).ToListAsync();

Console.WriteLine(
    $"Slipping: {string.Join(',', slipping.Select(u => u.Id))}. At risk: {string.Join(',', atRisk.Select(u => u.Id))}.");
await app.StopAsync();

public class User : IStickleEntity
{
    public int Id { get; set; }
    [StickleTracked] public decimal LifetimeValue { get; set; }
}

public class AppDb(DbContextOptions<AppDb> options) : DbContext(options)
{
    public DbSet<User> Users => Set<User>();
}

[StickleSegmentMetadata(Name = "At risk", Description = "Paying, but gone quiet", ExportInterval = 60)]
public sealed class AtRisk : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users
        .StickleWhere(Filter.Number("lifetime_value").GreaterThan(500))
        .StickleWhere(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(30)).LessThan(2));
}

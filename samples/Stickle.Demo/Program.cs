using Demo.Filters;
using Demo.Seeding;
using Demo.Segments;
using Demo.Startup;
using Microsoft.AspNetCore.Authentication.Cookies;
using Stickle;
using Stickle.Refine;

// With no authorisation policy, the dashboard answers only this machine, and only in Development.
var builder = WebApplication.CreateBuilder(["--environment=Development", .. args]);
var settings = DemoSettings.Apply(builder);
var connectionString = settings.ConnectionString;

builder.Services.AddDbContext<AppDb>(options => options.UseSqlite(connectionString));
var stickle = builder.Services.AddStickle<AppDb>().Model<User>(Attributes.OfUser).Model<Company>(Attributes.OfCompany);
stickle.Refine(refine => refine.AddFilter<ClientFilter>("clients"));

builder.Services.Configure<StickleOptions>(options =>
{
    options.Requests.TrackAnonymous = true;
    options.Dashboard.Notice = "This is the demo. All users, companies and activity are synthetic, and so is the live traffic.";
});
if (settings.Traffic)
{
    builder.Services.AddHostedService<Traffic>();
}

builder.Services.AddSingleton(TimeProvider.System);
builder.Services.AddRazorPages();
builder.Services.AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme).AddCookie(cookie =>
{
    cookie.Cookie.Name = "stickle-demo";
    cookie.LoginPath = "/sign-in";
});

await using var app = builder.Build();
app.UseAuthentication();
app.UseAuthorization();
app.UseStickle();
app.MapStickle();
app.MapRefine().RequireAuthorization();
app.MapRazorPages();

Console.WriteLine($"Stickle demo. All users, companies and activity are synthetic.{Environment.NewLine}");
await Seeder.EnsureFreshAsync(app.Services, Console.Out);

await app.Services.GetRequiredService<ISegmentExporter>().ExportAllAsync();
Console.WriteLine(SegmentTable.Format(await app.Services.GetRequiredService<ISegmentReader>().ListAsync()));

if (settings.Serve)
{
    await app.StartAsync();
    Console.WriteLine($"The dashboard is at {app.Urls.First()}/stickle");
    Console.WriteLine($"The app that it watches is at {app.Urls.First()}. Ctrl+C stops the demo.");
    await app.WaitForShutdownAsync();
}

using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using RefineConditions;
using Stickle.Refine;
using Stickle.Refine.Filters;

namespace Stickle.Tests.Refine;

/// <summary>An app on Kestrel. A viewer is an employee, known by a cookie or by the header X-User.</summary>
public sealed class StaffApp : IAsyncDisposable
{
    private WebApplication _app = null!;

    public TestDatabase Database { get; private init; } = null!;

    public IServiceProvider Services => _app.Services;

    public static async Task<StaffApp> StartAsync(TestDatabase database, string environment = "Production")
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = environment });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting().AddAuthorization().AddSingleton<TimeProvider>(new FakeTimeProvider(TestApp.Noon));
        builder.Services.AddDbContext<StaffDb>(options => database.Configure(options));
        builder.Services.AddDistributedMemoryCache().AddSession().AddScoped<Trial>().AddSingleton<IGeocoder, Gazetteer>();
        builder.Services.AddSingleton<IFilterSource, Everyone>().AddSingleton<Shelf>();
        builder.Services.AddAuthentication().AddCookie(cookie => cookie.Events.OnRedirectToLogin = Unauthorized);
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        var stickle =
            builder.Services.AddStickle<StaffDb>(options => (options.RunWorkers, options.Refine.MaxStoredFilters) = (false, 3));
        stickle.Types.Only = [];
        stickle.Refine(refine => refine.AddFilter<EmployeeFilter>("employees"));
        stickle.Refine(refine => refine
            .AddFilter<TrialFilter>("trial")
            .AddFilter<PayrollFilter>("payroll")
            .AddFilter(
                "branches", context => context.Services.GetRequiredService<StaffDb>().Branches, all => all.Text(b => b.Name))
            .AddStabilizer<ShelfStabilizer>());

        var app = builder.Build();
        app.UseAuthentication().UseSession().Use((http, next) =>
        {
            http.User = int.TryParse(http.Request.Headers["X-User"], out var id) ? Principal(id) : http.User;
            return next(http);
        });
        app.UseAuthorization();
        app.MapRefine().RequireAuthorization();
        app.MapRefine("/unguarded");
        app.MapStickle().RequireAuthorization();
        app.MapGet("/sign-in/{id}", (HttpContext http, int id) => http.SignInAsync(Principal(id)));
        app.MapGet("/employees", async (string? filter, IRefiner refiner) =>
        {
            var refined = await refiner.FromStableIdAsync<Employee>("employees", filter);
            return refined.IsValid
                ? Results.Ok(await refined.Query.OrderBy(e => e.Id).Select(e => e.Id).Take(50).ToListAsync())
                : Results.UnprocessableEntity(refined.Errors);
        }).RequireAuthorization();

        await app.StartAsync();
        return new() { _app = app, Database = database };
    }

    public static ClaimsPrincipal Principal(int employee) => new(new ClaimsIdentity(
        [
            new(ClaimTypes.NameIdentifier, $"{employee}"),
            new("tenant", employee switch { < 7 => "1", 7 => "2", _ => "3" }),
            new("branch", employee == 2 ? "14" : "10"),
            new("zone", employee switch { 2 => "America/Chicago", 3 => "Nowhere/Land", _ => "UTC" }),
        ],
        "test"));

    /// <summary>A client that keeps cookies. With a viewer it needs none.</summary>
    public HttpClient Client(int? viewer = null)
    {
        var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(_app.Urls.Single()) };
        client.DefaultRequestHeaders.Add("X-User", $"{viewer}");
        return client;
    }

    public Visit Visit(int viewer = 1, Action<ConditionSet<Employee>>? trial = null) => new(Services, viewer, trial);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static Task Unauthorized(
        RedirectContext<Microsoft.AspNetCore.Authentication.Cookies.CookieAuthenticationOptions> context)
    {
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        return Task.CompletedTask;
    }

    private sealed class Everyone : IFilterSource
    {
        public RefineFilter? Create(string name, IServiceProvider scope) => name == "everyone"
            ? new InlineFilter<Employee>(_ => scope.GetRequiredService<StaffDb>().Employees, all => all.Text(e => e.Name))
            : null;
    }
}

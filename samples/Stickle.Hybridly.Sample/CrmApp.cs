using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;

namespace Crm;

/// <summary>A list of contacts for two teams. Anyone may sign in as anyone, so keep it on your own machine.</summary>
public static class CrmApp
{
    public static async Task<WebApplication> BuildAsync(WebApplicationBuilder builder)
    {
        var database = builder.Configuration.GetConnectionString("Crm") ?? "Data Source=crm.db";
        builder.Services.AddDbContext<CrmDb>(options => options.UseSqlite(database)).AddHttpContextAccessor();
        builder.Services.AddAuthentication().AddCookie(options => options.LoginPath = options.AccessDeniedPath = "/crm/sign-in");
        builder.Services.AddAuthorizationBuilder().AddPolicy("manager", policy => policy.RequireRole("manager"));
        builder.Services.AddValidation().AddControllers().AddApplicationPart(typeof(CrmApp).Assembly);

        builder.Services.AddHybridly(options =>
        {
            options.Title = "Contacts";
            options.UseEmbeddedAssets(typeof(CrmApp).Assembly, "client/");
            options.Share(http => new { team = http.User.Identity?.Name }).Persist("team");
        });

        var app = builder.Build();
        app.UsePathBase(app.Configuration["PathBase"]);
        app.Use((http, next) =>
        {
            http.Response.Headers.ContentSecurityPolicy = "default-src 'self'";
            http.Response.Headers["Referrer-Policy"] = "no-referrer";
            return next(http);
        });
        app.UseRouting().UseAuthentication().UseAuthorization();
        app.MapGet("/", () => Results.Redirect("~/crm"));
        app.MapGet("/help", () => "A page that is not Hybridly's.");

        var pages = app.MapHybridly("/crm").RequireAuthorization();
        pages.MapGet("/", (CrmDb db) => Hybrid.View("contacts.index", new ContactsPage(new ContactsTable(db))));
        pages.MapControllers();

        pages.MapContacts();
        pages.MapReports();
        pages.MapGet("/sign-in", () => Hybrid.View("sign-in")).AllowAnonymous();
        pages.MapPost("/sign-in", async (SignIn form, HttpContext http) =>
        {
            await http.SignInAsync(
                new(new ClaimsIdentity([new(ClaimTypes.Name, form.Team), new(ClaimTypes.Role, form.Role)], "sample")));
            return Hybrid.Redirect("~/crm");
        }).AllowAnonymous();

        await using var scope = app.Services.CreateAsyncScope();
        await scope.ServiceProvider.GetRequiredService<CrmDb>().SeedAsync();
        return app;
    }
}

public sealed record SignIn(string Team, string Role);

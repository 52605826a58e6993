using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Logging;

namespace Stickle.Hybridly.Tests;

/// <summary>An app on Kestrel, under the path base /app, with cookie authentication and a policy named admin.</summary>
public sealed class Site(WebApplication app) : IAsyncDisposable
{
    public static WebApplicationBuilder Builder()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder.Services.AddRouting().AddDataProtection().UseEphemeralDataProtectionProvider();
        return builder;
    }

    /// <summary>
    /// What <paramref name="map"/> adds as middleware runs after authorisation, and <paramref name="first"/> before all.
    /// </summary>
    public static async Task<Site> StartAsync(
        Action<WebApplication> map, Action<IServiceCollection>? services = null, Action<WebApplication>? first = null)
    {
        var builder = Builder();
        builder.Services.AddHybridly().AddHttpContextAccessor().AddAuthentication().AddCookie();
        builder.Services.AddAuthorizationBuilder().AddPolicy("admin", policy => policy.RequireUserName("admin"));
        services?.Invoke(builder.Services);

        var app = builder.Build();
        app.Use(async (http, next) =>
        {
            try
            {
                await next(http);
            }
            catch (Exception error) when (!http.Response.HasStarted)
            {
                http.Response.StatusCode = error is BadHttpRequestException bad ? bad.StatusCode : 500;
                await http.Response.WriteAsync(error.ToString());
            }
        });
        first?.Invoke(app);
        app.UsePathBase("/app").UseRouting().UseAuthentication().UseAuthorization();
        app.MapGet("/as/{name}", (string name, HttpContext http) =>
            http.SignInAsync(new(new ClaimsIdentity([new(ClaimTypes.Name, name)], "test"))));
        map(app);
        await app.StartAsync();
        return new(app);
    }

    public Visitor Visit() => new(new(app.Urls.Single() + "/app/"));

    public async Task<Visitor> VisitAsync(string user)
    {
        var visitor = Visit();
        await visitor.LoadAsync($"as/{user}");
        return visitor;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}

using System.Collections.Concurrent;
using System.Net;
using System.Security.Claims;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using Stickle.Tests.Web;

namespace Stickle.Tests.Dashboard;

public sealed record Answer(int Status, string Text, HttpResponseMessage Response)
{
    public JsonNode Json => JsonNode.Parse(Text)!;
}

/// <summary>
/// An app on Kestrel with the people of <see cref="SiteDb"/>. By default it is in Development and has no policy.
/// </summary>
public sealed class Site : IAsyncDisposable
{
    /// <summary>Has the app take a request to come from another machine.</summary>
    public const string Remote = "Test-Remote: yes";

    private readonly List<HttpClient> _clients = [];
    private TestDatabase? _owned;

    public WebApplication App { get; private set; } = null!;

    public TestDatabase Database { get; private set; } = null!;

    public FakeTimeProvider Clock { get; } = new(TestApp.Noon);

    public ConcurrentQueue<string> Log { get; } = [];

    public IStickleTracker Tracker => Get<IStickleTracker>();

    public static IStickleEntity P(string key) => StickleSubject.Of<Person>(key);

    public static async Task<Site> StartAsync(
        Db kind,
        Action<WebApplication>? map = null,
        Action<WebApplicationBuilder>? configure = null,
        TestDatabase? shared = null,
        string environment = "Development")
    {
        var site = new Site();
        site.Database = shared ?? (site._owned = await TestDatabase.CreateAsync(kind));
        var builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = environment });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(new TestApp<AppDb>.Warnings(site.Log));
        builder.Services.AddRouting().AddSingleton<TimeProvider>(site.Clock);
        builder.Services.AddDbContext<SiteDb>(options => site.Database.Configure(options));
        builder.Services.AddStickle<SiteDb>(options => options.RunWorkers = false).Types.Only = [typeof(Guarded)];
        builder.Services.AddStickle<SiteDb>()
            .Model<Person>(person => person.DisplayName(p => p.FirstName + " " + p.LastName));
        builder.Services.AddAuthentication("Cookies").AddCookie("Cookies");
        builder.Services.AddAuthorizationBuilder()
            .AddPolicy("Staff", policy => policy.RequireRole("support", "admin"))
            .AddPolicy("Admins", policy => policy.RequireRole("admin"));
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        configure?.Invoke(builder);

        var app = site.App = builder.Build();
        app.Use((http, next) =>
        {
            http.Connection.RemoteIpAddress =
                http.Request.Headers.ContainsKey("Test-Remote") ? IPAddress.Parse("192.0.2.7") : http.Connection.RemoteIpAddress;
            return next(http);
        });
        app.UsePathBase("/app").UseRouting().UseAuthentication().UseAuthorization();
        (map ?? (own => own.MapStickle()))(app);
        app.MapPost("/sign-in/{role}", (HttpContext http, string role) => http.SignInAsync(
            new(new ClaimsIdentity([new(ClaimTypes.Name, role), new(ClaimTypes.Role, role)], "password")))).AllowAnonymous();
        await site.WithDbAsync(db => db.CreateTablesAsync());
        await app.StartAsync();
        await site.WithDbAsync(db => shared is null ? db.SeedAsync() : Task.CompletedTask);
        return site;
    }

    public T Get<T>()
        where T : notnull => App.Services.GetRequiredService<T>();

    /// <summary>A client that keeps cookies, as one browser does.</summary>
    public async Task<HttpClient> SignedInAsync(string role)
    {
        var client = Client(cookies: true);
        (await client.PostAsync($"/sign-in/{role}", null)).EnsureSuccessStatusCode();
        return client;
    }

    public HttpClient Client(bool cookies = false)
    {
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false, UseCookies = cookies };
        _clients.Add(new(handler) { BaseAddress = new(App.Urls.Single()) });
        return _clients[^1];
    }

    /// <summary>A call such as <c>GET models</c>, whose path is in the API unless it starts with a slash.</summary>
    public async Task<Answer> CallAsync(string call, string? body = null, HttpClient? client = null, params string[] headers)
    {
        var (method, path) = (call.Split(' ', 2)[0], call.Split(' ', 2)[1]);
        var request = new HttpRequestMessage(new(method), path.StartsWith('/') ? path : $"/stickle/api/{path}")
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
        };
        var response = await (client ?? Client()).SendAsync(Calls.With(request, headers));
        return new((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response);
    }

    /// <summary>The properties that a page gives its view.</summary>
    public async Task<JsonNode> PageAsync(string path)
    {
        var page = await CallAsync($"GET /stickle/{path}", headers: "x-hybrid: true");
        Assert.True(page.Status == 200, $"{path} answered {page.Status}: {page.Text} {string.Join('\n', Log)}");
        return page.Json["view"]!["properties"]!;
    }

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        await App.StopAsync();
        await App.DisposeAsync();
        await (_owned?.DisposeAsync() ?? default);
    }

    private async Task WithDbAsync(Func<SiteDb, Task> work)
    {
        await using var scope = App.Services.CreateAsyncScope();
        await work(scope.ServiceProvider.GetRequiredService<SiteDb>());
    }
}

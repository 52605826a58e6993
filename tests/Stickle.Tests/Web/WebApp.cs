using System.Collections.Concurrent;
using System.Net;
using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using Stickle.Hosting;
using Stickle.Rollups;
using Stickle.Storage;

namespace Stickle.Tests.Web;

/// <summary>An app on Kestrel, with cookie sign-in, the users 1 to 3 and a frozen clock.</summary>
public sealed class WebApp : IAsyncDisposable
{
    private readonly List<HttpClient> _clients = [];
    private WebApplication _app = null!;

    public TestDatabase Database { get; private init; } = null!;

    public ConcurrentQueue<string> Log { get; } = [];

    public IServiceProvider Services => _app.Services;

    /// <param name="kind">The database.</param>
    /// <param name="setup">Its options, services and further set-up apply.</param>
    /// <param name="pipeline">Replaces <c>UseStickle</c> and <c>MapStickle</c>.</param>
    public static async Task<WebApp> StartAsync(Db kind, TestSetup? setup = null, Action<WebApplication>? pipeline = null)
    {
        var web = new WebApp { Database = await TestDatabase.CreateAsync(kind) };
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(new TestApp<AppDb>.Warnings(web.Log));
        builder.Services.AddRouting().AddAuthorization().AddSingleton<TimeProvider>(new FakeTimeProvider(TestApp.Noon));
        var configure = setup?.Context ?? ((options, database) => database.Configure(options));
        builder.Services.AddDbContext<AppDb>(options => configure(options, web.Database));
        var stickle = builder.Services.AddStickle<AppDb>(options =>
        {
            options.RunWorkers = false;
            setup?.Options?.Invoke(options);
        });
        stickle.Types.Only = [];
        setup?.Stickle?.Invoke(stickle);
        builder.Services.AddAuthentication("Cookies").AddCookie("Cookies").AddCookie("External");
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        setup?.Services?.Invoke(builder.Services);

        var app = web._app = builder.Build();
        (pipeline ?? Usual)(app);
        app.MapGet("/", () => Results.Content("<p>Home", "text/html"));
        app.MapGet("/orders/{id:int}", (int id) => id);
        app.MapPost("/sign-in/{id}", (HttpContext context, string id, string? scheme) => context.SignInAsync(
            scheme, new ClaimsPrincipal(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, id)], "password")))).AllowAnonymous();
        app.MapPost("/sign-out", (HttpContext context, string? scheme) => context.SignOutAsync(scheme));
        await using (var scope = app.Services.CreateAsyncScope())
        {
            var db = scope.ServiceProvider.GetRequiredService<AppDb>();
            await db.CreateTablesAsync();
            db.AddRange(Enumerable.Range(1, 3).Select(id => new User { Id = id }));
            await db.SaveChangesAsync();
        }

        await app.StartAsync();
        return web;
    }

    /// <summary>A client that keeps cookies, as one browser does.</summary>
    public HttpClient Browser(CookieContainer? cookies = null)
    {
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false, CookieContainer = cookies ?? new() };
        _clients.Add(new(handler) { BaseAddress = new(_app.Urls.Single()) });
        return _clients[^1];
    }

    public async Task<HttpClient> SignedInAsync(string id = "1", string pathBase = "")
    {
        var browser = Browser();
        (await browser.PostAsync($"{pathBase}/sign-in/{id}", null)).EnsureSuccessStatusCode();
        return browser;
    }

    /// <summary>
    /// Every stored event and request as <c>subject name [route] [value] [properties]</c>, less those of signing in and out.
    /// </summary>
    public async Task<List<string>> StoredAsync(bool properties = false) =>
        (await AllStoredAsync(properties)).FindAll(row => !row.Contains(" /sign-") && !row.Contains(" signed_"));

    public async Task<List<string>> AllStoredAsync(bool properties = false)
    {
        var rows = await ReadAsync(
            (tables, own) => $"""
                SELECT e.subject, m.name, r.name, e.value, e.properties FROM {own.Events} e
                JOIN {tables.Metrics} m ON m.id = e.metric LEFT JOIN {tables.Metrics} r ON r.id = e.route
                """,
            row => string.Join(' ', new[]
            {
                $"{row.GetValue(0)}",
                row.GetString(1),
                row.IsDBNull(2) ? null : row.GetString(2),
                row.IsDBNull(3) ? null : Stickle.Facts.AttributeValue.Format(row.GetDecimal(3)),
                row.IsDBNull(4) || !properties ? null : row.GetString(4),
            }.OfType<string>()));
        return [.. rows.Order(StringComparer.Ordinal)];
    }

    /// <summary>Every recorded value of an attribute as <c>subject name=value</c>.</summary>
    public async Task<List<string>> HistoryAsync() =>
    [
        .. (await ReadAsync(
            (tables, own) =>
                $"SELECT subject, m.name, text FROM {own.AttributeHistory} h JOIN {tables.Metrics} m ON m.id = h.metric",
            row => $"{row.GetValue(0)} {row.GetString(1)}={row.GetValue(2)}")).Order(StringComparer.Ordinal),
    ];

    public async Task<List<int>> MatchAsync(Filter filter)
    {
        await Services.GetRequiredService<IStickleTracker>().FlushAsync();
        await using var scope = Services.CreateAsyncScope();
        return await scope.ServiceProvider.GetRequiredService<AppDb>().Users.StickleWhere(filter).IdsAsync();
    }

    public async Task AssertVerifiesAsync() =>
        Assert.Empty(await Services.GetRequiredService<RollupVerifier>().VerifyAsync(null, default));

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        await _app.StopAsync();
        await _app.DisposeAsync();
        await Database.DisposeAsync();
    }

    internal async Task<List<T>> ReadAsync<T>(
        Func<Tables, SubjectTables, Sql> sql, Func<System.Data.Common.DbDataReader, T> read)
    {
        await Services.GetRequiredService<IStickleTracker>().FlushAsync();
        await using var session = await Services.GetRequiredService<StickleRuntime>().OpenAsync(default);
        return await session.QueryAsync(sql(session.Tables, session.Tables.For(Stickle.Models.KeyType.Integer)), read, default);
    }

    private static void Usual(WebApplication app)
    {
        app.UseStickle();
        app.MapStickle();
    }
}

using Crm;
using Microsoft.Data.Sqlite;
using Microsoft.Playwright;

namespace Stickle.Hybridly.Tests;

/// <summary>The sample app under the path base /app, and a browser. The tests of its collection run one at a time.</summary>
public sealed class CrmSite : IAsyncLifetime
{
    private readonly Chromium _chromium = new();
    private readonly string _file = Path.Combine(Path.GetTempPath(), $"stickle_crm_{Guid.NewGuid():N}.db");
    private WebApplication _app = null!;
    private IBrowserContext _profile = null!;

    public IPage Page { get; private set; } = null!;

    /// <summary>What the page has reported since the test began, such as a breach of the content security policy.</summary>
    public List<string> Errors { get; } = [];

    public HybridlyOptions Options =>
        _app.Services.GetRequiredService<Microsoft.Extensions.Options.IOptions<HybridlyOptions>>().Value;

    public async Task InitializeAsync()
    {
        var browser = _chromium.InitializeAsync();
        var builder = Site.Builder();
        builder.Configuration.Sources.Add(new Microsoft.Extensions.Configuration.Memory.MemoryConfigurationSource());
        (builder.Configuration["PathBase"], builder.Configuration["ConnectionStrings:Crm"]) = ("/app", $"Data Source={_file}");
        _app = await CrmApp.BuildAsync(builder);
        await _app.StartAsync();
        await RunAsync("CREATE TABLE Seeded AS SELECT * FROM Contacts");
        await browser;
        _profile = await _chromium.ProfileAsync(_app.Urls.Single() + "/app/crm/");
        Assertions.SetDefaultExpectTimeout(30_000);

        Page = await _profile.NewPageAsync();
        Page.PageError += (_, error) => Errors.Add(error);
        Page.Console += (_, message) =>
        {
            if (message.Type is "error" or "warning" && !message.Location.Contains("favicon", StringComparison.Ordinal))
            {
                Errors.Add(message.Text);
            }
        };
    }

    /// <summary>Restores the contacts, and signs in through the form, which leads to their list.</summary>
    public async Task SignInAsync(string role = "manager")
    {
        await RunAsync("DELETE FROM Contacts; INSERT INTO Contacts SELECT * FROM Seeded");
        Errors.Clear();
        await Page.GotoAsync("sign-in");
        await Page.GetByLabel("Role").SelectOptionAsync(role);
        await ClickAsync("Sign in");
        await ShowsAsync("h1", "Contacts");
    }

    public async Task<string> RunAsync(string sql)
    {
        await using var connection = new SqliteConnection($"Data Source={_file}");
        await connection.OpenAsync();
        await using var command = new SqliteCommand(sql, connection);
        return $"{await command.ExecuteScalarAsync()}";
    }

    public Task ClickAsync(string text, string within = "body") =>
        Page.Locator(within).Locator($"a:text-is('{text}'), button:text-is('{text}')").First.ClickAsync();

    public async Task EnterAsync(string label, string text)
    {
        await Page.GetByLabel(label).FillAsync(text);
        await Page.GetByLabel(label).PressAsync("Enter");
    }

    /// <summary>Waits until the elements are just these.</summary>
    public Task ShowsAsync(string selector, params string[] texts) => texts.Length == 0
        ? Assertions.Expect(Page.Locator(selector)).ToHaveCountAsync(0)
        : Assertions.Expect(Page.Locator(selector)).ToHaveTextAsync(texts);

    public Task IsAtAsync(string path) => Assertions.Expect(Page).ToHaveURLAsync(_app.Urls.Single() + path);

    public async Task DisposeAsync()
    {
        await _chromium.DisposeAsync();
        await _app.DisposeAsync();
        SqliteConnection.ClearAllPools();
        File.Delete(_file);
    }
}

[CollectionDefinition(nameof(CrmSite))]
public sealed class CrmSiteTests : ICollectionFixture<CrmSite>;

[Collection(nameof(CrmSite))]
public abstract class BrowserTests(CrmSite site) : IAsyncLifetime
{
    protected CrmSite Crm => site;

    protected IPage Page => site.Page;

    public Task InitializeAsync() => site.SignInAsync();

    public Task DisposeAsync()
    {
        Assert.Empty(site.Errors);
        return Task.CompletedTask;
    }
}

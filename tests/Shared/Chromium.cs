using Microsoft.Playwright;

namespace Stickle.Tests;

/// <summary>The machine's own Chromium, shared by the tests of a class.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public async Task InitializeAsync()
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .Prepend(Environment.GetEnvironmentVariable("STICKLE_TEST_CHROMIUM"))
            .FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("These tests need Chromium. Use scripts/test, or set STICKLE_TEST_CHROMIUM.");
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                "--disable-component-update", "--disable-sync", "--no-proxy-server",
            ],
        });
    }

    /// <summary>A profile with no cookies.</summary>
    public async Task<IBrowserContext> ProfileAsync(string address)
    {
        var profile = await _browser!.NewContextAsync(new() { BaseURL = address });
        profile.SetDefaultTimeout(90_000);
        return profile;
    }

    public async Task DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }
}

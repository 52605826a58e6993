using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Stickle.EndToEnd.Tests.Dashboard;

/// <summary>A tab on the dashboard. It notes every console error, outside request, alert and serious finding of axe.</summary>
public sealed class Viewer(IBrowserContext profile, IPage tab, Site site) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];

    static Viewer() => Assertions.SetDefaultExpectTimeout(60_000);

    public IPage Tab => tab;

    public ILocator Dialog => tab.GetByRole(AriaRole.Dialog);

    public static async Task<Viewer> OpenAsync(Chromium chromium, Site site, int width, ColorScheme theme)
    {
        var profile = await chromium.ProfileAsync(site.Origin);
        var tab = await profile.NewPageAsync();
        var viewer = new Viewer(profile, tab, site);
        await tab.SetViewportSizeAsync(width, 800);
        await tab.EmulateMediaAsync(new() { ColorScheme = theme, ReducedMotion = ReducedMotion.Reduce });
        tab.Console += (_, message) => viewer.Note(message.Type == "error", $"Console: {message.Text} {message.Location}");
        tab.PageError += (_, error) => viewer.Note(true, $"Script: {error}");
        tab.Dialog += (_, dialog) => viewer.Note(true, $"Alert: {dialog.Message}");
        tab.Request += (_, request) => viewer.Note(
            !request.Url.StartsWith(site.Origin + site.Root, StringComparison.Ordinal), $"Outside: {request.Url}");
        return viewer;
    }

    public Task GoAsync(string path) => tab.GotoAsync(site.Root + path);

    public ILocator Named(AriaRole role, string name) => tab.GetByRole(role, new() { Name = name, Exact = true });

    public Task PressAsync(string button) => Named(AriaRole.Button, button).ClickAsync();

    public Task FollowAsync(string link) => Named(AriaRole.Link, link).First.ClickAsync();

    /// <summary>Follows a link of the navigation, which a narrow screen keeps in a menu.</summary>
    public async Task NavigateAsync(string link)
    {
        await (tab.ViewportSize!.Width < 800 ? PressAsync("Menu") : Task.CompletedTask);
        await tab.GetByRole(AriaRole.Navigation).GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();
    }

    public async Task ChooseAsync(string menu, string item)
    {
        await tab.GetByRole(AriaRole.Button, new() { Name = menu }).ClickAsync();
        await Named(AriaRole.Menuitem, item).ClickAsync();
    }

    /// <summary>Types in one of the builder's lists, and picks what it finds.</summary>
    public async Task PickAsync(ILocator list, string option)
    {
        await list.FillAsync(option);
        await tab.GetByRole(AriaRole.Listbox).GetByText(option, new() { Exact = true }).ClickAsync();
    }

    public Task SeesAsync(string text) => Assertions.Expect(tab.Locator("body")).ToContainTextAsync(text);

    public Task IsOnAsync(string heading) => Assertions.Expect(tab.Locator("h1")).ToHaveTextAsync(heading);

    public Task ListsAsync(params string[] names) => Assertions.Expect(tab.Locator("tbody th a")).ToHaveTextAsync(names);

    /// <summary>The first cell of each row of the page's CSV, in order of their text.</summary>
    public async Task<List<string>> DownloadKeysAsync()
    {
        var download = await tab.RunAndWaitForDownloadAsync(() => FollowAsync("Download CSV"));
        var lines = await File.ReadAllLinesAsync(await download.PathAsync());
        return [.. lines.Skip(1).Select(line => line.Split(',')[0].Trim('"')).Order(StringComparer.Ordinal)];
    }

    /// <summary>Looks the page over once it has loaded.</summary>
    public async Task InspectAsync()
    {
        await Assertions.Expect(tab.Locator(".skeleton, .refine-loading, [aria-busy=true]")).ToHaveCountAsync(0);
        var page = await tab.TitleAsync();
        Note(await tab.Locator("img[src=x]").CountAsync() > 0, $"{page}: text became markup");
        Note((await tab.ContentAsync()).Contains(Site.Secret, StringComparison.Ordinal), $"{page}: a column was sent");
        Note(await tab.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"), $"{page}: it scrolls sideways");
        foreach (var finding in (await tab.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] })).Violations)
        {
            var where = $"{finding.Nodes[0].Html} {finding.Nodes[0].Any.FirstOrDefault()?.Message}";
            Note(finding.Impact is "serious" or "critical", $"{page}: {finding.Id} at {where}");
        }
    }

    public void AssertNoFaults() => Assert.True(_faults.IsEmpty, string.Join('\n', _faults));

    public ValueTask DisposeAsync() => profile.DisposeAsync();

    private void Note(bool happened, string fault)
    {
        if (happened)
        {
            _faults.Enqueue(fault);
        }
    }
}

using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Stickle.EndToEnd.Tests.Refine;

/// <summary>A tab with a filter builder. A script error, or a breach of the page's policy, fails the test.</summary>
public sealed class Builder(IPage tab) : IAsyncDisposable
{
    private const string Recorder = """
        window.heard = [];
        window.faults = [];
        for (const type of ['blueprint-updated', 'filter-unstable', 'filter-stabilized', 'filter-invalid', 'filter-stored'])
            addEventListener(type, event => heard.push({ type, ...event.detail }));
        addEventListener('securitypolicyviolation', event => faults.push(event.violatedDirective));
        addEventListener('error', event => faults.push(event.message));
        addEventListener('unhandledrejection', event => faults.push(String(event.reason)));
        console.error = error => faults.push(String(error));
        """;

    public IPage Tab => tab;

    public static async Task<Builder> OpenAsync(IBrowserContext profile, string address)
    {
        Assertions.SetDefaultExpectTimeout(60_000);
        var builder = new Builder(await profile.NewPageAsync());
        await builder.Tab.AddInitScriptAsync(Recorder);
        await builder.Tab.GotoAsync(address);
        return builder;
    }

    /// <summary>A control of the criterion at this position, counted from 1.</summary>
    public ILocator Field(int criterion, string label) =>
        tab.GetByLabel($"Criterion {criterion}", new() { Exact = true }).GetByLabel(label, new() { Exact = true });

    public ILocator Button(string name) => tab.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).Last;

    public async Task AddAsync(string button, int criterion, string condition)
    {
        await Button(button).ClickAsync();
        await PickAsync(Field(criterion, "Condition"), condition);
    }

    public async Task PickAsync(ILocator picker, string option)
    {
        await picker.First.FillAsync(option);
        await tab.GetByRole(AriaRole.Listbox).GetByText(option, new() { Exact = true }).ClickAsync();
    }

    /// <summary>Presses keys such as <c>Tab</c>, and types what starts with a quote.</summary>
    public async Task PressAsync(params string[] keys)
    {
        foreach (var key in keys)
        {
            await (key is ['\'', .. var text] ? tab.Keyboard.TypeAsync(text) : tab.Keyboard.PressAsync(key));
        }
    }

    public Task ShowsAsync(string selector, params string[] texts) =>
        Assertions.Expect(tab.Locator(selector)).ToHaveTextAsync(texts);

    /// <summary>Waits for the server's verdict on the last edit, and checks the filter in the server's words.</summary>
    public async Task ReadsAsync(string text)
    {
        await tab.Locator(".refine[data-state=valid]").WaitForAsync();
        Assert.Equal(text, await tab.EvaluateAsync<string>("heard.findLast(event => event.type === 'filter-stabilized').text"));
    }

    public async Task AssertAccessibleAsync()
    {
        var result = await tab.Locator("refine-builder").RunAxe();
        Assert.NotEmpty(result.Passes);
        Assert.Empty(result.Violations.SelectMany(rule => rule.Nodes.Select(node => $"{rule.Id}: {node.Html}")));
    }

    public async ValueTask DisposeAsync()
    {
        var faults = await tab.EvaluateAsync<string[]>("faults");
        await tab.CloseAsync();
        Assert.Empty(faults);
    }
}

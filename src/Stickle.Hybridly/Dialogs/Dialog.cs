using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;

namespace Stickle.Hybridly;

/// <summary>Renders a view as a dialog, and the page behind it.</summary>
internal sealed partial class Dialog(string basePage, bool alwaysRedirectToBase, bool preserveBase)
{
    /// <summary>An empty view, which the Vite plugin supplies.</summary>
    private const string Blank = "hybridly::blank";

    public async Task<(JsonObject? View, JsonObject? Dialog)> RenderAsync(HttpContext http, HybridView dialog)
    {
        var request = http.Request;
        var baseUrl = LocalUrl.From(request, basePage);
        if (baseUrl is null)
        {
            LogNotLocal(http.RequestServices.GetRequiredService<ILogger<Dialog>>(), dialog.Component);
        }

        var properties = await new PropertyResolver(http, PropertySelection.ForDialog(request)).ResolveAsync([dialog.Properties]);
        var (view, behind) = await BehindAsync(http, baseUrl);

        // The key keeps the component, and so what was typed into it, for as long as the dialog's path stays.
        var path = LocalUrl.PathOf(request);
        var key = request.Header(Protocol.DialogKey) is { } open && open.Split(':', 2) is [_, var of] && of == path
            ? open
            : $"{Guid.NewGuid():N}:{path}";
        return (view, new()
        {
            ["component"] = dialog.Component,
            ["properties"] = properties,
            ["baseUrl"] = baseUrl ?? Mount.HomeOf(http),
            ["redirectUrl"] = behind,
            ["key"] = key,
        });
    }

    private async Task<(JsonObject? View, string Url)> BehindAsync(HttpContext http, string? baseUrl)
    {
        var request = http.Request;
        var current = request.IsHybrid() && !alwaysRedirectToBase
            ? LocalUrl.From(request, request.Header(Protocol.DialogRedirect)) ?? LocalUrl.Previous(request)
            : null;

        // Errors and messages travel in the page's properties, so once the dialog is open the page has to be sent.
        if (preserveBase && current is not null && request.Header(Protocol.DialogKey) is null && FlashData.Of(http).IsEmpty)
        {
            return (null, current);
        }

        foreach (var url in new[] { current, baseUrl }.OfType<string>().Distinct())
        {
            if (await PageReplay.RunAsync(http, url, RenderPageAsync) is { } view)
            {
                return (view, url);
            }
        }

        return (await new HybridView(Blank, null).RenderAsync(http), Mount.HomeOf(http));
    }

    private static async Task<JsonObject?> RenderPageAsync(HttpContext page, HybridView view) =>
        view is { Dialog: null, Component: not null } ? await view.RenderAsync(page) : null;

    [LoggerMessage(
        LogLevel.Warning, "The dialog {Component} has no base page: its base URL is not within the app. Begin it with ~/.")]
    private static partial void LogNotLocal(ILogger logger, string? component);
}

using System.Text.Json.Nodes;

namespace Stickle.Hybridly;

/// <summary>A view or a dialog, with its properties.</summary>
public sealed class HybridView : HybridResult
{
    private string[] _persistent = [];
    private int? _status;

    internal HybridView(string? component, object? properties) => (Component, Properties) = (component, properties);

    /// <summary>The view's identifier.</summary>
    public string? Component { get; }

    /// <summary>The properties as they were given.</summary>
    public object? Properties { get; }

    internal Dialog? Dialog { get; private set; }

    /// <summary>Shows the view over the current page or, when its address is opened directly, over a base page.</summary>
    /// <param name="baseUrl">A page of the same group. <c>~/</c> stands for the path base.</param>
    /// <param name="alwaysRedirectToBase">Shows the base page whatever page the dialog was opened from.</param>
    /// <param name="preserveBaseOnClose">Leaves the current page as it is, instead of computing its properties again.</param>
    public HybridView AsDialog(string baseUrl, bool alwaysRedirectToBase = false, bool preserveBaseOnClose = false)
    {
        Dialog = new(baseUrl, alwaysRedirectToBase, preserveBaseOnClose);
        return this;
    }

    /// <summary>Names, by dotted path, properties that every partial reload of this view returns.</summary>
    public HybridView Persist(params string[] paths)
    {
        _persistent = [.. _persistent, .. paths];
        return this;
    }

    /// <summary>Sets the response's status, as for a page that says "not found".</summary>
    public HybridView WithStatus(int statusCode)
    {
        _status = statusCode;
        return this;
    }

    /// <inheritdoc/>
    public override async Task ExecuteAsync(HttpContext httpContext)
    {
        var options = HybridlyOptions.Of(httpContext);
        if (httpContext.Features.Get<ViewReader>() is { } reader)
        {
            await ((_status ?? httpContext.Response.StatusCode) < 400 ? reader.ReadAsync(httpContext, this) : Task.CompletedTask);
            return;
        }

        var (view, dialog) =
            Dialog is null ? (await RenderAsync(httpContext), null) : await Dialog.RenderAsync(httpContext, this);
        var payload = new JsonObject
        {
            ["view"] = view,
            ["dialog"] = dialog,
            ["url"] = LocalUrl.Of(httpContext.Request),
            ["version"] = ViteAssets.VersionOf(options),
        }.ToJsonString();

        var response = httpContext.Response;
        response.StatusCode = _status ?? response.StatusCode;
        response.Headers.Append("Vary", Protocol.Hybrid);
        AntiforgeryCookie.Issue(httpContext);
        if (httpContext.Request.IsHybrid())
        {
            response.Headers[Protocol.Hybrid] = "true";
            response.ContentType = "application/json; charset=utf-8";
            await response.WriteAsync(payload, httpContext.RequestAborted);
        }
        else
        {
            var html = await options.RootView(new(httpContext, options, payload));
            response.ContentType = "text/html; charset=utf-8";
            await response.WriteAsync(html, httpContext.RequestAborted);
        }
    }

    /// <summary>The objects whose members are the properties. Of two members with one name, the earlier counts.</summary>
    internal IEnumerable<object?> Sources(HttpContext http) =>
        [Properties, .. Enumerable.Reverse(
            http.Shared()), .. HybridlyOptions.Of(http).Shared.Reverse().Select(share => share(http))];

    internal async Task<JsonObject> RenderAsync(HttpContext http)
    {
        var selection = PropertySelection.For(http.Request, Component, [.. HybridlyOptions.Of(http).Persistent, .. _persistent]);
        var resolver = new PropertyResolver(http, selection);
        var properties = await resolver.ResolveAsync(Sources(http));
        FlashData.Of(http).MoveTo(properties, selection.IsPartial);
        return new()
        {
            ["component"] = Component,
            ["properties"] = properties,
            ["deferred"] = new JsonArray([.. resolver.Deferred.Select(path => JsonValue.Create(path))]),
        };
    }
}

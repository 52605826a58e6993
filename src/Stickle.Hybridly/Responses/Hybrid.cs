namespace Stickle.Hybridly;

/// <summary>Makes the results that handlers and controllers return, and the properties that are computed on demand.</summary>
public static partial class Hybrid
{
    /// <summary>Shows a view, such as <c>users.index</c> or <c>billing::invoices.show</c>.</summary>
    /// <param name="component">The view's identifier.</param>
    /// <param name="properties">An anonymous object, a view model or a dictionary.</param>
    public static HybridView View(string component, object? properties = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(component);
        return new(component, properties);
    }

    /// <summary>Merges properties into the page that the browser shows. Any other caller is redirected back.</summary>
    public static HybridResult Properties(object properties) => new Reply(
        http => (http.Request.IsHybrid() ? new HybridView(null, properties) : Back()).ExecuteAsync(http));

    /// <summary>Redirects to another page. <c>~/</c> stands for the path base.</summary>
    public static HybridResult Redirect(string url) =>
        new Reply(http => SeeOther(http, LocalUrl.Escape(LocalUrl.Expand(http.Request, url))));

    /// <summary>Redirects to the page that the browser shows or, if that is unknown or not local, to the group's root.</summary>
    public static HybridResult Back() => new Reply(http => SeeOther(http, LocalUrl.Previous(http.Request) ?? Mount.HomeOf(http)));

    /// <summary>Has the browser itself load an address: another site, or a page that is not Hybridly's.</summary>
    /// <exception cref="ArgumentException">The address would run a script.</exception>
    public static HybridResult External(string url, bool newTab = false)
    {
        var escaped = LocalUrl.Escape(url);
        if (escaped.StartsWith("javascript:", StringComparison.OrdinalIgnoreCase))
        {
            throw new ArgumentException("An external redirect cannot lead to a javascript: address.", nameof(url));
        }

        return new Reply(http =>
        {
            var target = LocalUrl.Expand(http.Request, escaped);
            if (!http.Request.IsHybrid())
            {
                return SeeOther(http, target);
            }

            Protocol.SendAway(http.Response, target);
            http.Response.Headers[Protocol.ExternalTarget] = newTab ? "new-tab" : "current";
            return Task.CompletedTask;
        });
    }

    /// <summary>Redirects back with an error for one field of the form.</summary>
    public static HybridResult Invalid(string field, string message) =>
        Invalid(new Dictionary<string, string[]> { [field] = [message] });

    /// <summary>Redirects back with the first error of each field, in the error bag that the form named, if any.</summary>
    public static HybridResult Invalid(IEnumerable<KeyValuePair<string, string[]>> errors) => new Reply(http =>
    {
        FlashData.Of(http).AddErrors(errors);
        return Back().ExecuteAsync(http);
    });

    private static Task SeeOther(HttpContext http, string url)
    {
        http.Response.StatusCode = StatusCodes.Status303SeeOther;
        http.Response.Headers.Location = url;
        return Task.CompletedTask;
    }

    private sealed class Reply(RequestDelegate write) : HybridResult
    {
        public override Task ExecuteAsync(HttpContext httpContext) => write(httpContext);
    }
}

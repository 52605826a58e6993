namespace Stickle.Hybridly;

/// <summary>The headers of Hybridly 0.7, and two of this package's.</summary>
internal static class Protocol
{
    public const string Hybrid = "x-hybrid";
    public const string Version = "x-hybrid-version";
    public const string PartialComponent = "x-hybrid-partial-component";
    public const string Only = "x-hybrid-only-data";
    public const string Except = "x-hybrid-except-data";
    public const string ErrorBag = "x-hybrid-error-bag";
    public const string DialogKey = "x-hybrid-dialog-key";
    public const string DialogRedirect = "x-hybrid-dialog-redirect";
    public const string External = "x-hybrid-external";
    public const string ExternalTarget = "x-hybrid-external-target";

    /// <summary>Sent by the Vite plugin's setup, since a referrer policy may withhold <c>Referer</c>.</summary>
    public const string Referer = "x-hybrid-referer";

    /// <summary>Lets the app's middleware leave a replayed page out of its counts.</summary>
    public const string Replay = "x-hybrid-replay";

    public static string? Header(this HttpRequest request, string name) =>
        request.Headers[name] is [{ Length: > 0 } value, ..] ? value : null;

    public static void SendAway(HttpResponse response, string url)
    {
        response.StatusCode = StatusCodes.Status409Conflict;
        response.Headers[External] = url;
    }

    public static Task RefuseAsync(HttpContext http, int status, string reason) =>
        Results.Text(reason, "text/plain; charset=utf-8", statusCode: status).ExecuteAsync(http);
}

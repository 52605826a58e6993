using Microsoft.AspNetCore.Http;

namespace Stickle.Browser;

internal static class SameOrigin
{
    /// <summary>
    /// Whether the request comes from one of the app's own pages, or from no browser at all. A page can set neither header.
    /// The scheme is not compared, because a proxy that ends TLS hides it.
    /// </summary>
    public static bool Holds(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is { Count: > 0 } site ? site == "same-origin"
        : request.Headers.Origin is not { Count: > 0 } origin
            || (Uri.TryCreate(origin, UriKind.Absolute, out var from)
                && from.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
}

using System.Text;

namespace Stickle.Hybridly;

/// <summary>Addresses within the app, as an escaped path from the host's root and a query.</summary>
internal static class LocalUrl
{
    public static string Of(HttpRequest request) => Escape(PathOf(request) + request.QueryString.ToUriComponent());

    /// <summary>With two slashes in front, a browser would take the path for a host.</summary>
    public static string PathOf(HttpRequest request) => "/" + request.PathBase.Add(request.Path).ToUriComponent().TrimStart('/');

    /// <summary>The page that the browser shows.</summary>
    public static string? Previous(HttpRequest request) =>
        From(request, request.Header(Protocol.Referer)) ?? From(request, request.Header("Referer"));

    /// <summary>Null unless the address is on this host and under the path base.</summary>
    public static string? From(HttpRequest request, string? url)
    {
        if (url is null || url.Any(char.IsControl) || !Uri.TryCreate(Origin(request), Expand(request, url), out var absolute)
            || !IsOnThisHost(request, absolute) || absolute.AbsolutePath.StartsWith("//", StringComparison.Ordinal))
        {
            return null;
        }

        return absolute.AbsolutePath.Contains("%00", StringComparison.Ordinal)
            || !Split(absolute.PathAndQuery).Path.StartsWithSegments(request.PathBase)
            ? null
            : absolute.PathAndQuery;
    }

    public static bool IsOnAnotherHost(HttpRequest request, string url) =>
        Uri.TryCreate(Origin(request), url, out var absolute) && !IsOnThisHost(request, absolute);

    /// <summary>Puts the path base in place of a leading <c>~</c>.</summary>
    public static string Expand(HttpRequest request, string url) =>
        url.StartsWith("~/", StringComparison.Ordinal) ? request.PathBase.ToUriComponent() + url[1..] : url;

    public static (PathString Path, string Query) Split(string localUrl) => localUrl.Split('?', 2) is [var path, var query]
        ? (PathString.FromUriComponent(path), "?" + query)
        : (PathString.FromUriComponent(localUrl), "");

    /// <summary>Escapes what a header cannot hold, and leaves the rest.</summary>
    public static string Escape(string url) => string.Concat(url.EnumerateRunes().Select(
        (Rune rune) => rune.Value is > ' ' and < 127 ? rune.ToString() : Uri.EscapeDataString(rune.ToString())));

    private static Uri Origin(HttpRequest request) =>
        Uri.TryCreate($"{request.Scheme}://{request.Host.ToUriComponent()}/", UriKind.Absolute, out var origin)
            ? origin
            : new("http://localhost/");

    // The scheme is not compared: behind a proxy that ends TLS, the app may not know it.
    private static bool IsOnThisHost(HttpRequest request, Uri url) =>
        url.Scheme is "http" or "https" && url.Authority.Equals(Origin(request).Authority, StringComparison.OrdinalIgnoreCase);
}

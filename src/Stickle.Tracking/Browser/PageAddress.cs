using Microsoft.AspNetCore.Http;

namespace Stickle.Browser;

internal static class PageAddress
{
    /// <summary>
    /// The path and query of a URL, whole or relative, with the path decoded as the web server decodes a request's.
    /// </summary>
    public static (PathString Path, string? Query) Split(string url)
    {
        var parts = url.Split('#', 2)[0].Split('?', 2);
        var path = parts[0].Split('/', 4) is [[.., ':'], "", _, .. var rest] ? string.Concat(rest) : parts[0];

        // The decoder throws at an escaped NUL.
        var escaped = "/" + path.TrimStart('/').Replace("%00", "%EF%BF%BD", StringComparison.Ordinal);
        return (PathString.FromUriComponent(escaped), parts.ElementAtOrDefault(1));
    }
}

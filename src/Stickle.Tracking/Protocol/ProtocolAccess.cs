using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Stickle.Browser;

namespace Stickle.Protocol;

/// <summary>Who may call the protocol's routes: their keys, and the origins of pages.</summary>
internal sealed class ProtocolAccess(StickleProtocolOptions options)
{
    /// <summary>The user name of Basic authentication, if the call has one.</summary>
    public static string? KeyInHeader(HttpRequest request)
    {
        if (request.Headers.Authorization.ToString().Split(' ', 2) is not [var scheme, var encoded]
            || !scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var bytes = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':')[0]
            : "";
    }

    public void RequireOpen(ProtocolRoute route, HttpRequest request)
    {
        if (string.IsNullOrEmpty(KeyOf(route)))
        {
            var name = route.IsForBrowsers ? nameof(options.BrowserKey) : nameof(options.WriteKey);
            throw new RefusedCall(StatusCodes.Status401Unauthorized, $"This route is closed. Stickle:Protocol:{name} opens it.");
        }

        // A post of plain text has no preflight to stop it.
        if (route.IsForBrowsers && !SameOrigin.Holds(request) && !Allows(request))
        {
            throw new RefusedCall(StatusCodes.Status403Forbidden, "This origin is not in Stickle:Protocol:AllowedOrigins.");
        }
    }

    public void RequireKey(ProtocolRoute route, string? given)
    {
        // Hashed first, so that the time taken does not tell the key's length either.
        if (given is null || !CryptographicOperations.FixedTimeEquals(Hash(given), Hash(KeyOf(route)!)))
        {
            throw new RefusedCall(
                StatusCodes.Status401Unauthorized,
                "The write key is missing or wrong. Send it as the user name of Basic authentication, or as 'writeKey'.");
        }
    }

    /// <summary>Lets the page read the answer, if its origin is allowed.</summary>
    public void Share(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.Append("Vary", "Origin");
        if (!Allows(context.Request))
        {
            return;
        }

        (headers.AccessControlAllowOrigin, headers.AccessControlExposeHeaders) = (context.Request.Headers.Origin, "Retry-After");
        if (HttpMethods.IsOptions(context.Request.Method))
        {
            (headers.AccessControlAllowMethods, headers.AccessControlMaxAge) = ("POST", "7200");
            headers.AccessControlAllowHeaders = "Authorization, Content-Type, Content-Encoding, X-Retry-Count";
        }
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private string? KeyOf(ProtocolRoute route) => route.IsForBrowsers ? options.BrowserKey : options.WriteKey;

    // The origin is sent back in a header, which can hold only visible ASCII.
    private bool Allows(HttpRequest request) =>
        request.Headers.Origin is [{ } origin]
        && !origin.AsSpan().ContainsAnyExceptInRange('!', '~')
        && options.AllowedOrigins.Any(
            allowed => allowed == "*" || allowed.TrimEnd('/').Equals(origin, StringComparison.OrdinalIgnoreCase));
}

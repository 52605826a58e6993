using System.Net;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Stickle.Hosting;

/// <summary>Endpoint metadata of the tool's server, which has no policies and no Development environment.</summary>
internal sealed class OpenToLoopback;

/// <summary>Endpoint metadata of a route that takes a POST but changes nothing, so that every viewer may call it.</summary>
internal sealed class OnlyLooks;

/// <summary>Keeps routes closed until the app says who may use them. Once it has, its policy alone decides.</summary>
internal static class DefaultAccess
{
    private static readonly string[] ProxyHeaders = ["Forwarded", "Via", "X-Real-IP"];

    public static bool Allows(HttpContext http) => HasPolicy(http) || (TrustsThisMachine(http) && IsDirectLoopback(http));

    /// <summary>
    /// A proxy on this machine also connects from loopback, and so does a browser that a foreign name has led here. A server in
    /// the same process, as in a test, has no address.
    /// </summary>
    public static bool IsDirectLoopback(HttpContext http) =>
        (http.Connection.RemoteIpAddress is not { } remote || IPAddress.IsLoopback(remote))
        && http.Request.Host.Host is var host
        && (host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var named) && IPAddress.IsLoopback(named)))
        && !http.Request.Headers.Keys.Any(header =>
            ProxyHeaders.Contains(header, StringComparer.OrdinalIgnoreCase)
            || header.StartsWith("X-Forwarded-", StringComparison.OrdinalIgnoreCase)
            || header.StartsWith("X-Original-", StringComparison.OrdinalIgnoreCase));

    private static bool TrustsThisMachine(HttpContext http) =>
        http.GetEndpoint()?.Metadata.GetMetadata<OpenToLoopback>() is not null
        || http.RequestServices.GetRequiredService<IHostEnvironment>().IsDevelopment();

    // ASP.NET Core refuses to run an endpoint with such metadata unless its middleware has enforced it. A fallback policy is
    // left out: it lets in every signed-in customer, and says nothing about these routes.
    private static bool HasPolicy(HttpContext http) =>
        http.GetEndpoint()?.Metadata.Any(item => item is IAuthorizeData or IAllowAnonymous or RequiredPassword) ?? false;
}

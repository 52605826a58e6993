using System.Diagnostics;
using System.Net;
using System.Runtime.ExceptionServices;
using System.Security.Claims;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Features.Authentication;
using Microsoft.Extensions.Primitives;

namespace Stickle.Hybridly;

/// <summary>
/// Requests another page as the same caller, in memory and through all of the app's middleware. It keeps the request as it
/// arrived, since middleware such as that for forwarded headers must not see its own output.
/// </summary>
internal sealed class PageReplay(HttpContext arrived, RequestDelegate pipeline)
{
    private static readonly string[] Dropped =
        ["Content-Length", "Content-Type", "Content-Encoding", "Transfer-Encoding", Protocol.Version];

    private readonly KeyValuePair<string, StringValues>[] _headers = [.. arrived.Request.Headers];
    private readonly string _scheme = arrived.Request.Scheme;
    private readonly string _pathBase = arrived.Request.PathBase.Value ?? "";
    private readonly string _path = arrived.Request.Path.Value ?? "";
    private readonly IPAddress? _address = arrived.Connection.RemoteIpAddress;
    private readonly ClaimsPrincipal? _user = arrived.Features.Get<IHttpAuthenticationFeature>()?.User;

    /// <summary>
    /// Gives the page's view to <paramref name="read"/>, inside the page's request. The result is null if the page refused
    /// the caller, is no view, or belongs to another group.
    /// </summary>
    public static async Task<T?> RunAsync<T>(HttpContext caller, string localUrl, Func<HttpContext, HybridView, Task<T?>> read)
        where T : class
    {
        var replay = caller.Features.GetRequiredFeature<PageReplay>();
        T? result = null;
        ExceptionDispatchInfo? failure = null;
        var features = replay.Request(caller, localUrl);
        features.Set(new ViewReader(caller, async (page, view) =>
        {
            page.Response.StatusCode = StatusCodes.Status204NoContent;
            try
            {
                result = Mount.Of(page) == Mount.Of(caller) ? await read(page, view) : null;
            }
            catch (Exception error)
            {
                // It is the caller's request that failed, and whose exception handler should answer.
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }));

        await replay.SendAsync(caller.RequestServices.GetRequiredService<IHttpContextFactory>(), features);
        failure?.Throw();
        return result;
    }

    private Task SendAsync(IHttpContextFactory contexts, FeatureCollection features)
    {
        // In the caller's execution context, a second request would take IHttpContextAccessor away from the first.
        var activity = Activity.Current;
        using var flow = ExecutionContext.SuppressFlow();
        return Task.Run(() =>
        {
            Activity.Current = activity;
            return pipeline(contexts.Create(features));
        });
    }

    private FeatureCollection Request(HttpContext caller, string localUrl)
    {
        var headers = new HeaderDictionary();
        foreach (var (name, value) in _headers.ExceptBy(Dropped, header => header.Key, StringComparer.OrdinalIgnoreCase))
        {
            headers[name] = value;
        }

        headers[Protocol.Hybrid] = headers[Protocol.Replay] = "true";

        var (path, query) = LocalUrl.Split(localUrl);
        path.StartsWithSegments(caller.Request.PathBase, out var inApp);
        var features = new FeatureCollection();
        features.Set<IHttpRequestFeature>(new HttpRequestFeature
        {
            Method = HttpMethods.Get,
            Protocol = caller.Request.Protocol,
            Scheme = _scheme,
            PathBase = _pathBase,
            Path = PrefixOnArrival(caller.Request) + inApp.Value,
            QueryString = query,
            RawTarget = localUrl,
            Headers = headers,
        });
        features.Set<IHttpResponseFeature>(new UnsentResponse(caller.Response));
        features.Set<IHttpResponseBodyFeature>(new StreamResponseBodyFeature(Stream.Null));
        features.Set<IHttpRequestLifetimeFeature>(new HttpRequestLifetimeFeature { RequestAborted = caller.RequestAborted });
        features.Set<IHttpAuthenticationFeature>(new HttpAuthenticationFeature { User = _user });
        features.Set<IHttpConnectionFeature>(new HttpConnectionFeature
        {
            ConnectionId = caller.Connection.Id,
            RemoteIpAddress = _address,
            RemotePort = caller.Connection.RemotePort,
            LocalIpAddress = caller.Connection.LocalIpAddress,
            LocalPort = caller.Connection.LocalPort,
        });
        features.Set(caller.Features.Get<ITlsConnectionFeature>());
        features.Set(caller.Features.Get<IConnectionItemsFeature>());
        return features;
    }

    /// <summary>The part of the path base that middleware took from the path, as opposed to a proxy's header.</summary>
    private string PrefixOnArrival(HttpRequest request) =>
        _path.EndsWith(request.Path.Value ?? "", StringComparison.Ordinal)
            ? _path[..^(request.Path.Value?.Length ?? 0)]
            : request.PathBase.StartsWithSegments(new PathString(_pathBase), out var rest) ? rest.Value ?? "" : "";

    /// <summary>The page's services live until the caller's response is complete, as that may be made from them.</summary>
    private sealed class UnsentResponse(HttpResponse caller) : HttpResponseFeature
    {
        public override void OnCompleted(Func<object, Task> callback, object state) => caller.OnCompleted(callback, state);
    }
}

/// <summary>Marks a replayed request, whose view is read instead of sent.</summary>
internal sealed record ViewReader(HttpContext Caller, Func<HttpContext, HybridView, Task> ReadAsync);

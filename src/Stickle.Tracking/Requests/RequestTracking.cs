using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Stickle.Browser;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Queueing;

namespace Stickle.Requests;

/// <summary>The middleware of <c>UseStickle</c>. It only ever queues, and nothing that fails in it reaches the app.</summary>
internal sealed partial class RequestTracking(
    StickleRuntime runtime,
    FactQueue queue,
    Visitors visitors,
    AnonymousVisitors anonymous,
    IgnoredRequests ignored,
    Refusals refusals,
    ILogger<RequestTracking> logger)
{
    /// <summary>Whether the app has put it in its pipeline.</summary>
    public bool IsInUse { get; private set; }

    public RequestDelegate Before(RequestDelegate next)
    {
        IsInUse = true;
        if (visitors.Undecided is { } advice)
        {
            LogUndecided(advice);
        }

        // A request that comes by again is being re-executed for its error page.
        return context => context.Features.Get<Visit>() is null && Begin(context) is { } visit
            ? TrackAsync(visit, next)
            : next(context);
    }

    // An error page stands in for the endpoint that the request was for, which may be none.
    private static Endpoint? EndpointOf(HttpContext context) =>
        context.Features.Get<IExceptionHandlerFeature>() is { } failure ? failure.Endpoint
        : context.Features.Get<IStatusCodeReExecuteFeature>() is { } status ? status.Endpoint
        : context.GetEndpoint();

    private Visit? Begin(HttpContext context)
    {
        var (request, repeat) = (context.Request, context.Features.Get<IStatusCodeReExecuteFeature>());
        var path = new PathString(
            repeat?.OriginalPath ?? context.Features.Get<IExceptionHandlerFeature>()?.Path ?? request.Path.Value);
        var query = repeat is null ? request.QueryString.Value : repeat.OriginalQueryString;
        var visit = new Visit(this, context, path, query, request.Method, runtime.Now);
        context.Features.Set(visit);
        return ignored.IsPath(path) || ignored.IsBot(request) || IgnoredRequests.IsSpeculative(request) ? null : visit;
    }

    private async Task TrackAsync(Visit visit, RequestDelegate next)
    {
        var response = visit.Context.Response;
        if (!response.HasStarted)
        {
            response.OnStarting(static state => ((Visit)state).Owner.Announce((Visit)state), visit);
        }

        var failed = true;
        try
        {
            await next(visit.Context);
            failed = false;
        }
        finally
        {
            var unanswered = visit.Context.RequestAborted.IsCancellationRequested
                ? StatusCodes.Status499ClientClosedRequest
                : StatusCodes.Status500InternalServerError;
            Record(visit, failed && !response.HasStarted ? unanswered : response.StatusCode);
        }
    }

    // Only a page starts a visitor: a client that keeps no cookies would be a new one at every call, and a shared cache would
    // hand one cookie to everybody.
    private static bool IsPrivatePage(HttpContext context) =>
        HttpMethods.IsGet(context.Request.Method)
        && context.Response.ContentType?.StartsWith("text/html", StringComparison.OrdinalIgnoreCase) == true
        && context.Response.GetTypedHeaders().CacheControl is not ({ Public: true } or { SharedMaxAge: not null });

    private Task Announce(Visit visit)
    {
        Record(visit, visit.Context.Response.StatusCode);
        if (visit.IsQueued && HttpMethods.IsGet(visit.Method))
        {
            // The one header of a page that its script can read. It tells the script not to count this view again.
            visit.Context.Response.Headers.Append("Server-Timing", "stickle");
        }

        return Task.CompletedTask;
    }

    // When the response starts or the pipeline returns, whichever is first. Routing and authentication have run by then,
    // wherever they stand, and a client that has its answer can rely on a flush to store the request.
    private void Record(Visit visit, int status)
    {
        if (visit.IsSettled)
        {
            return;
        }

        visit.IsSettled = true;
        try
        {
            var (context, endpoint) = (visit.Context, EndpointOf(visit.Context));
            if (IgnoredRequests.IsEndpoint(endpoint, visit.Path))
            {
                return;
            }

            var user = context.Features.Get<SignInChange>()?.SignedIn ?? visitors.UserOf(context, context.User);
            if (anonymous.Resolve(context, user, mayStart: IsPrivatePage) is not { } subject)
            {
                return;
            }

            var details = new RequestDetails(visit.Query, context.Request.Headers.Referer, context.Connection.RemoteIpAddress)
            {
                Method = visit.Method,
                Status = status,
            };
            var (path, route) = (visit.Path.Value ?? "/", RouteTemplates.Of(endpoint));
            var properties = details.ToJson(runtime.Options.Requests);
            var fact = FactRules.Request(subject.Model, subject.Key, path, route, visit.At, properties, id: null);
            visit.IsQueued = queue.TryAdd(fact, mayLinger: true);
        }
        catch (Exception error)
        {
            refusals.Add("a request", error);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Stickle cannot tell whose requests it sees, and records none. {Advice}")]
    private partial void LogUndecided(string advice);
}

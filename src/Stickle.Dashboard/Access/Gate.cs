using System.Globalization;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Stickle.Hosting;

namespace Stickle.Dashboard.Access;

/// <summary>
/// Stands before every guarded route, after the app's own authorisation. A route changes something unless its method is GET or
/// HEAD or it has <see cref="OnlyLooks"/>, so one that is added without thought is on the safe side.
/// </summary>
internal static class Gate
{
    private const string Closed =
        "Stickle's dashboard has no authorisation policy, so it serves only direct loopback requests in Development. "
        + "Add one, as in app.MapStickle().RequireAuthorization(\"Admins\").";

    private const string ClosedInTool =
        "With no password, stickle serve answers only direct requests from its own machine. "
        + "Set Stickle__Dashboard__Password, or give --password.";

    public static void Guard(IEndpointConventionBuilder group) => group.Finally(endpoint =>
    {
        // Hybridly opens its assets to anyone. The mark that it adds is the last, after any of the app's.
        if (endpoint is RouteEndpointBuilder { RoutePattern.RawText: { } route } && route.Contains("/_hybridly/files/"))
        {
            endpoint.Metadata.RemoveAt(endpoint.Metadata.ToList().FindLastIndex(item => item is IAllowAnonymous));
        }

        var handler = endpoint.RequestDelegate!;
        endpoint.RequestDelegate = async http =>
        {
            // What a viewer sees is for that viewer alone. A route whose answer may be kept replaces this.
            http.Response.Headers.CacheControl = "no-cache, no-store";
            http.Response.Headers.XContentTypeOptions = "nosniff";
            await (await RefusalAsync(http) is { } refusal ? refusal.ExecuteAsync(http) : handler(http));
        };
    });

    public static bool Changes(HttpContext http) =>
        !HttpMethods.IsGet(http.Request.Method) && !HttpMethods.IsHead(http.Request.Method) && Find<OnlyLooks>(http) is null;

    /// <summary>Whether one who may look may also change. Pages ask so that they offer nothing that would be refused.</summary>
    public static async Task<bool> MayChangeAsync(this HttpContext http)
    {
        var services = http.RequestServices;
        if (services.GetRequiredService<StickleRuntime>().Options.Dashboard.ChangePolicy is not { Length: > 0 } name
            || Find<OpenToLoopback>(http) is not null)
        {
            return true;
        }

        var policy = (services.GetService<IAuthorizationPolicyProvider>() is { } known ? await known.GetPolicyAsync(name) : null)
            ?? throw new InvalidOperationException(
                $"Stickle:Dashboard:ChangePolicy names the policy '{name}', which the app has not added.");

        // A policy with schemes of its own replaces the principal, which antiforgery tokens are bound to.
        var (evaluator, viewer) = (services.GetRequiredService<IPolicyEvaluator>(), http.User);
        var verdict = await evaluator.AuthorizeAsync(policy, await evaluator.AuthenticateAsync(policy, http), http, http);
        http.User = viewer;
        return verdict.Succeeded;
    }

    private static async Task<IResult?> RefusalAsync(HttpContext http)
    {
        if (Find<RequiredPassword>(http) is { } password && !password.IsGivenBy(http.Request, out var wait))
        {
            if (wait is { } left)
            {
                var seconds = Math.Max(1, Math.Ceiling(left.TotalSeconds)).ToString(CultureInfo.InvariantCulture);
                http.Response.Headers.RetryAfter = seconds;
                return Refusal(http, StatusCodes.Status429TooManyRequests, $"Too many wrong passwords. Wait {seconds} seconds.");
            }

            http.Response.Headers.WWWAuthenticate = "Basic realm=\"Stickle\", charset=\"UTF-8\"";
            return Refusal(http, StatusCodes.Status401Unauthorized, "Give the server's password, with any user name.");
        }

        return !DefaultAccess.Allows(http)
            ? Refusal(http, StatusCodes.Status403Forbidden, Find<OpenToLoopback>(http) is null ? Closed : ClosedInTool)
            : Changes(http) && !await http.MayChangeAsync()
                ? Refusal(http, StatusCodes.Status403Forbidden, "You may look, but not change anything.")
                : null;
    }

    private static IResult Refusal(HttpContext http, int status, string detail) =>
        http.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase)
            ? Results.Text(detail, "text/plain; charset=utf-8", statusCode: status)
            : Results.Problem(detail, statusCode: status);

    private static T? Find<T>(HttpContext http)
        where T : class => http.GetEndpoint()?.Metadata.GetMetadata<T>();
}

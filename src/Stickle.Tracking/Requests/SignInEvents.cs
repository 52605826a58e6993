using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Stickle.Browser;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Queueing;

namespace Stickle.Requests;

/// <summary>The sign-in or sign-out that a request has made. A scheme that forwards to another makes each call twice.</summary>
internal sealed record SignInChange(Subject? SignedIn);

/// <summary>Turns the sign-ins and sign-outs of the app's users into events.</summary>
internal sealed class SignInEvents(
    StickleRuntime runtime,
    FactQueue queue,
    RequestTracking requests,
    Visitors visitors,
    AnonymousVisitors anonymous,
    Refusals refusals)
{
    public const string SignedIn = "signed_in";
    public const string SignedOut = "signed_out";

    /// <summary>A null <paramref name="principal"/> is a sign-out.</summary>
    public async Task ObserveAsync(HttpContext context, string? scheme, ClaimsPrincipal? principal)
    {
        try
        {
            if (!await IsUserSchemeAsync(context, scheme, signingIn: principal is not null))
            {
                return;
            }

            var before = context.Features.Get<SignInChange>() is { } change
                ? change.SignedIn
                : visitors.UserOf(context, context.User);
            var after = principal is null ? null : visitors.UserOf(context, principal);
            context.Features.Set(new SignInChange(after));
            anonymous.End(context, after);

            // Signing in as the same user only renews the cookie.
            if (requests.IsInUse && before != after && (principal is null ? before : after) is { } subject)
            {
                var name = principal is null ? SignedOut : SignedIn;
                queue.TryAdd(FactRules.Event(subject.Model, subject.Key, name, runtime.Now, null, null, null, offline: false));
            }
        }
        catch (Exception error)
        {
            refusals.Add("a sign-in or sign-out", error);
        }
    }

    // Other schemes hold an external provider's id, or a user who still owes a second factor.
    private async Task<bool> IsUserSchemeAsync(HttpContext context, string? scheme, bool signingIn)
    {
        var schemes = context.RequestServices.GetRequiredService<IAuthenticationSchemeProvider>();
        scheme ??= (signingIn ? await schemes.GetDefaultSignInSchemeAsync() : await schemes.GetDefaultSignOutSchemeAsync())?.Name;
        if (runtime.Options.Requests.Schemes is [_, ..] chosen)
        {
            return scheme is not null && chosen.Contains(scheme);
        }

        var main = await schemes.GetDefaultAuthenticateSchemeAsync();
        return scheme is "Identity.Application" or "Identity.Bearer"
            || (main is not null && (scheme == main.Name || scheme == TargetOf(main, context)));
    }

    private static string? TargetOf(AuthenticationScheme scheme, HttpContext context) =>
        scheme.HandlerType == typeof(PolicySchemeHandler)
        && context.RequestServices.GetRequiredService<IOptionsMonitor<PolicySchemeOptions>>().Get(scheme.Name) is var policy
            ? policy.ForwardAuthenticate ?? policy.ForwardDefaultSelector?.Invoke(context) ?? policy.ForwardDefault
            : null;
}

using System.Buffers;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Stickle.Hosting;
using Stickle.Requests;

namespace Stickle.Browser;

/// <summary>
/// The cookie of a visitor who has not signed in. It ends with any sign-in or sign-out, so one id never spans two people.
/// </summary>
internal sealed class AnonymousVisitors(StickleRuntime runtime, UserModels models, SignInMerges merges)
{
    public const string Cookie = ".Stickle.Anonymous";

    private const int Digits = 32;

    private static readonly SearchValues<char> Hex = SearchValues.Create("0123456789abcdef");

    /// <summary>The user if there is one, and otherwise the anonymous visitor, if those are tracked.</summary>
    /// <param name="context">The request.</param>
    /// <param name="user">Who is signed in.</param>
    /// <param name="mayStart">Whether a visitor with no cookie is given one.</param>
    public Subject? Resolve(HttpContext context, Subject? user, Func<HttpContext, bool> mayStart)
    {
        if (user is not null)
        {
            // Tokens and Windows authentication have no moment of sign-in.
            End(context, user);
            return user;
        }

        if (!runtime.Options.Requests.TrackAnonymous
            || models.User is not { } model
            || Visitors.IsSignedIn(context.User)
            || context.Features.Get<Ended>() is not null
            || context.Features.Get<ITrackingConsentFeature>() is { CanTrack: false })
        {
            return null;
        }

        var id = IdOf(context);
        if (id is null && !context.Response.HasStarted && mayStart(context))
        {
            id = RandomNumberGenerator.GetHexString(Digits, lowercase: true);
            context.Response.Cookies.Append(Cookie, id, OptionsFor(context.Request));
        }

        return id is null ? null : new(model.Anonymous, Stored(id));
    }

    /// <summary>Drops the cookie, and moves its history to the user if there is one.</summary>
    public void End(HttpContext context, Subject? user)
    {
        if (!runtime.Options.Requests.TrackAnonymous || IdOf(context) is not { } id)
        {
            return;
        }

        var ended = context.Features.Get<Ended>();
        if (ended is null && !context.Response.HasStarted)
        {
            context.Response.Cookies.Delete(Cookie, OptionsFor(context.Request));
        }

        var merge = ended is not { IsMerged: true } && user is not null && user.Model == models.User;
        if (merge)
        {
            merges.Start(models.RequiredUser, Stored(id), user!.Key);
        }

        context.Features.Set(new Ended(merge || ended is { IsMerged: true }));
    }

    // Apart from the ids that SDKs choose, so that no cookie can claim one of those.
    private static string Stored(string id) => "cookie:" + id;

    private static string? IdOf(HttpContext context) =>
        context.Request.Cookies[Cookie] is { Length: Digits } id && !id.AsSpan().ContainsAnyExcept(Hex) ? id : null;

    private static CookieOptions OptionsFor(HttpRequest request) => new()
    {
        Path = request.PathBase.HasValue ? request.PathBase.ToUriComponent() : "/",
        HttpOnly = true,
        Secure = request.IsHttps,
        SameSite = SameSiteMode.Lax,
        MaxAge = TimeSpan.FromDays(180),
    };

    private sealed record Ended(bool IsMerged);
}

using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Requests;

/// <summary>Whom a fact is about: a model, and a key in its stored form.</summary>
internal sealed record Subject(StoredModel Model, object Key);

/// <summary>The app's own way to tell who made a request.</summary>
internal sealed record UserResolver(Func<HttpContext, ClaimsPrincipal, IStickleEntity?> Resolve);

/// <summary>Tells who is behind a request, from the app's sign-in and never from what the request says of itself.</summary>
internal sealed class Visitors(StickleRuntime runtime, UserModels models, Refusals refusals, UserResolver? resolver = null)
{
    /// <summary>Null if users can be told, and otherwise what the app has to do.</summary>
    public string? Undecided => resolver is null && models.User is null ? models.Undecided : null;

    public static bool IsSignedIn(ClaimsPrincipal principal) => principal.Identities.Any(identity => identity.IsAuthenticated);

    /// <summary>It never throws: a claim that is no key, or a resolver that fails, is counted and logged.</summary>
    public Subject? UserOf(HttpContext context, ClaimsPrincipal principal)
    {
        try
        {
            if (resolver is not null)
            {
                return resolver.Resolve(context, principal) is { } entity && runtime.Models.Of(entity) is var of
                    ? new(of, of.KeyOf(entity))
                    : null;
            }

            return IsSignedIn(principal) ? new(models.RequiredUser, models.RequiredUser.ParseKey(KeyOf(principal))) : null;
        }
        catch (Exception error)
        {
            refusals.Add("the user of a request", error);
            return null;
        }
    }

    // A token whose claims are not mapped has the same value as "sub".
    private static string KeyOf(ClaimsPrincipal principal) =>
        (principal.FindFirst(ClaimTypes.NameIdentifier) ?? principal.FindFirst("sub"))?.Value
        ?? throw new StickleInputException("The user has no NameIdentifier claim. Add one at sign-in, or call ResolveUser.");
}

using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Localization;

namespace Stickle.Refine.Setup;

/// <summary>What the app has said through <see cref="RefineBuilder"/>.</summary>
internal sealed class RefineSettings
{
    public Dictionary<string, Func<IServiceProvider, RefineFilter>> Filters { get; } = [];

    public Dictionary<(Type Condition, string Clause), string> ClauseDisplays { get; } = [];

    public Func<IServiceProvider, IStringLocalizer>? Localizer { get; set; }

    public Func<RefineContext, string?>? UserTimeZone { get; set; }

    public Func<IEnumerable<Option>, IEnumerable<Option>>? OrderOptions { get; set; }

    // Each user's own, so that an app which says nothing shows no one another tenant's names and values.
    public Func<RefineContext, string> StoredFilterScope { get; set; } = context =>
        context.User.FindFirstValue(ClaimTypes.NameIdentifier)
        ?? context.User.FindFirstValue("sub")
        ?? context.User.Identity?.Name
        ?? (context.User.Identities.Any(identity => identity.IsAuthenticated)
            ? throw new RefineException(
                "scope",
                "The signed-in user has no NameIdentifier, sub or name to keep their filters under. Set StoredFilterScope.",
                StatusCodes.Status403Forbidden)
            : "");

    /// <summary>The display for this class of condition, or else for the nearest of its bases.</summary>
    public string? ClauseDisplay(Type? condition, string clause) => condition is null
        ? null
        : ClauseDisplays.GetValueOrDefault((condition, clause)) ?? ClauseDisplay(condition.BaseType, clause);
}

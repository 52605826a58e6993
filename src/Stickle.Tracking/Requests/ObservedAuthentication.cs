using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Stickle.Requests;

/// <summary>
/// Wraps the service that every scheme's sign-in and sign-out go through, so the app's own handlers stay as they are.
/// </summary>
internal sealed class ObservedAuthentication(IAuthenticationService inner, IServiceProvider services) : IAuthenticationService
{
    private SignInEvents Events => services.GetRequiredService<SignInEvents>();

    /// <summary>
    /// A later <c>AddAuthentication</c> leaves this registration in place, so the order of the two does not matter.
    /// </summary>
    public static void AddTo(IServiceCollection services)
    {
        var own = services.LastOrDefault(IsTheService);
        var wrapped = own ?? new ServiceCollection().AddAuthenticationCore().Last(IsTheService);
        var construct = wrapped.ImplementationType is { } type ? ActivatorUtilities.CreateFactory(type, []) : null;
        services.Add(new(typeof(IAuthenticationService), Create, wrapped.Lifetime));
        if (own is not null)
        {
            services.Remove(own);
        }

        // An app with no authentication still has no such service.
        object Create(IServiceProvider provider) => own is null && provider.GetService<IAuthenticationSchemeProvider>() is null
            ? null!
            : new ObservedAuthentication(
                (IAuthenticationService)(
                    wrapped.ImplementationInstance
                        ?? wrapped.ImplementationFactory?.Invoke(provider)
                        ?? construct!(provider, [])),
                provider);
    }

    public Task<AuthenticateResult> AuthenticateAsync(HttpContext context, string? scheme) =>
        inner.AuthenticateAsync(context, scheme);

    public Task ChallengeAsync(HttpContext context, string? scheme, AuthenticationProperties? properties) =>
        inner.ChallengeAsync(context, scheme, properties);

    public Task ForbidAsync(HttpContext context, string? scheme, AuthenticationProperties? properties) =>
        inner.ForbidAsync(context, scheme, properties);

    public async Task SignInAsync(
        HttpContext context, string? scheme, ClaimsPrincipal principal, AuthenticationProperties? properties)
    {
        await inner.SignInAsync(context, scheme, principal, properties);
        await Events.ObserveAsync(context, scheme, principal);
    }

    public async Task SignOutAsync(HttpContext context, string? scheme, AuthenticationProperties? properties)
    {
        await inner.SignOutAsync(context, scheme, properties);
        await Events.ObserveAsync(context, scheme, principal: null);
    }

    private static bool IsTheService(ServiceDescriptor service) =>
        service.ServiceType == typeof(IAuthenticationService) && !service.IsKeyedService;
}

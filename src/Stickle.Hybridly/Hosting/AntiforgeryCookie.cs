using Microsoft.AspNetCore.Antiforgery;
using Microsoft.Extensions.Options;

namespace Stickle.Hybridly;

/// <summary>Carries ASP.NET Core's request token in the cookie and the header that the client's axios uses unasked.</summary>
internal static class AntiforgeryCookie
{
    public static void Issue(HttpContext http) => http.Response.Cookies.Append(
        "XSRF-TOKEN",
        http.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(http).RequestToken!,
        new() { Path = Mount.HomeOf(http), SameSite = SameSiteMode.Strict, Secure = http.Request.IsHttps, IsEssential = true });

    public static async Task<bool> IsValidAsync(HttpContext http)
    {
        if (http.Request.Header("X-XSRF-TOKEN") is { } token)
        {
            var name = http.RequestServices.GetRequiredService<IOptions<AntiforgeryOptions>>().Value.HeaderName
                ?? throw new InvalidOperationException(
                    "Hybridly sends its token in a header. Set AntiforgeryOptions.HeaderName.");
            http.Request.Headers[name] = token;
        }

        try
        {
            return await http.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(http);
        }
        catch (AntiforgeryValidationException)
        {
            return false;
        }
    }
}

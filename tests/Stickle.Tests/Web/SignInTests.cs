using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Identity;

namespace Stickle.Tests.Web;

public class SignInTests
{
    [Fact]
    public async Task Signing_in_and_out_are_events_but_renewing_a_cookie_and_other_schemes_are_not()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite);
        var browser = app.Browser();

        foreach (var step in new[] { "out", "in/3?scheme=External", "in/1", "in/1", "out?scheme=External", "in/2", "out" })
        {
            (await browser.PostAsync($"/sign-{step}", null)).EnsureSuccessStatusCode();
        }

        Assert.Equal(["1 signed_in", "2 signed_in", "2 signed_out"], await EventsAsync(app));
    }

    [Fact]
    public async Task With_Identity_only_the_application_cookie_signs_a_user_in()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, new()
        {
            Services = services => services.AddAuthentication(options =>
            {
                options.DefaultScheme = IdentityConstants.ApplicationScheme;
                options.DefaultSignInScheme = IdentityConstants.ExternalScheme;
            }).AddIdentityCookies().ApplicationCookie!.Configure(cookie => cookie.Events = new()),
        });
        var browser = app.Browser();

        foreach (var step in new[] { "in/3", "in/2?scheme=Identity.TwoFactorUserId", "in/1?scheme=Identity.Application" })
        {
            (await browser.PostAsync($"/sign-{step}", null)).EnsureSuccessStatusCode();
        }

        (await browser.PostAsync("/sign-out?scheme=Identity.Application", null)).EnsureSuccessStatusCode();
        Assert.Equal(["1 signed_in", "1 signed_out"], await EventsAsync(app));
    }

    [Fact]
    public async Task A_scheme_that_forwards_to_another_signs_in_once()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, new()
        {
            Services = services =>
                services.AddAuthentication("Either").AddPolicyScheme("Either", null, policy => policy.ForwardDefault = "Cookies"),
        });

        await (await app.SignedInAsync()).PostAsync("/sign-out", null);
        await app.Browser().PostAsync("/sign-in/2?scheme=Cookies", null);

        Assert.Equal(["1 signed_in", "1 signed_out", "2 signed_in"], await EventsAsync(app));
    }

    [Fact]
    public async Task Without_UseStickle_signing_in_records_nothing()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, pipeline: web => web.MapStickle());

        await app.SignedInAsync();

        Assert.Empty(await app.AllStoredAsync());
    }

    [Fact]
    public void Authentication_that_came_first_is_wrapped_and_an_app_with_none_gains_none()
    {
        var (with, without) = (new ServiceCollection(), new ServiceCollection());
        with.AddAuthentication();
        with.AddStickle<AppDb>();
        without.AddStickle<AppDb>();

        using var first = with.BuildServiceProvider();
        using var second = without.BuildServiceProvider();
        Assert.IsType<Stickle.Requests.ObservedAuthentication>(Assert.Single(first.GetServices<IAuthenticationService>()));
        Assert.Null(second.GetService<IAuthenticationService>());
    }

    private static async Task<List<string>> EventsAsync(WebApp app) =>
        (await app.AllStoredAsync()).FindAll(row => !row.Contains('/'));
}

using Microsoft.Playwright;
using Stickle.Hosting;
using Stickle.Models;
using static Microsoft.Playwright.Assertions;

namespace Stickle.EndToEnd.Tests.Dashboard;

public class ProfileLiveAndStatusTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task Live_pauses_and_filters_a_profile_is_read_and_erased_and_a_parked_delivery_is_retried()
    {
        await using var site = await Site.StartAsync(Db.Sqlite, "/app", "/admin/insights", "default-src 'self'");
        await using var viewer = await Viewer.OpenAsync(chromium, site, 375, ColorScheme.Light);
        var (tab, tracker) = (viewer.Tab, site.Services.GetRequiredService<IStickleTracker>());
        var spaced = StickleSubject.Of<Customer>("a b");
        await site.Services.GetRequiredService<IStaticSegments>().FromKeysAsync<Customer>("Picked", "a b");
        await tracker.SetAttributeAsync(spaced, "seats", 4, DateTimeOffset.UtcNow.AddDays(-9));
        await tracker.TrackAsync(spaced, Site.Markup, properties: new { note = Site.Markup });

        await viewer.GoAsync("/live");
        var happenings = tab.Locator(".what .truncate");
        await Expect(happenings).ToHaveTextAsync([Site.Markup]);
        await viewer.PressAsync("Pause");
        await site.TrackAsync("ユーザー", "purchase");
        await viewer.SeesAsync("1 new");
        await Expect(happenings).ToHaveTextAsync([Site.Markup]);
        await viewer.PressAsync("Resume");
        await Expect(happenings).ToHaveTextAsync(["purchase", Site.Markup]);
        await viewer.InspectAsync();
        await tab.GetByRole(AriaRole.Searchbox).FillAsync("ünlatin");
        await Expect(happenings).ToHaveTextAsync(["purchase"]);
        await viewer.FollowAsync("Ünlatin");
        await viewer.IsOnAsync("Ünlatin");

        await ParkAsync(site, "a b");
        await Assert.ThrowsAsync<StickleInputException>(() => site.TrackAsync("a b", "purchase", daysAgo: -999));
        await viewer.NavigateAsync("Status");
        await viewer.SeesAsync("Dated too far in the future");
        await viewer.SeesAsync($"webhook:crm failed 8 times: {Site.Markup}");
        await viewer.InspectAsync();
        await viewer.PressAsync("Retry");
        await viewer.SeesAsync("The delivery will be tried again.");
        await viewer.SeesAsync("No delivery is parked");

        await viewer.GoAsync("/customer/a%20b");
        await Expect(tab.Locator(".history").GetByRole(AriaRole.Img, new() { Name = "History of Seats" })).ToBeVisibleAsync();
        await tab.GetByRole(AriaRole.Button, new() { Name = "Plan" }).PressAsync("Enter");
        await Expect(tab.Locator(".history li > span")).ToHaveTextAsync([Site.Markup]);
        await tab.Locator("summary").PressAsync("Enter");
        await Expect(tab.Locator("details dd")).ToHaveTextAsync(Site.Markup, new() { UseInnerText = true });
        await tab.GetByRole(AriaRole.Button, new() { Name = "Why" }).PressAsync("Enter");
        await Expect(tab.Locator(".why")).ToContainTextAsync("Met:");
        await viewer.InspectAsync();

        await viewer.PressAsync("Erase…");
        await viewer.PressAsync("Erase for good");
        await viewer.IsOnAsync("Customers");
        await viewer.GoAsync("/customer/a%20b");
        await viewer.SeesAsync("Their data has been erased");
        await viewer.SeesAsync("No events are kept");
        viewer.AssertNoFaults();
    }

    private static async Task ParkAsync(Site site, string key)
    {
        var runtime = site.Services.GetRequiredService<StickleRuntime>();
        await using var session = await runtime.OpenAsync(default);
        await session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.For(KeyType.Text).Outbox}
                (subject, segment, version, position, at, model, attempts, entered, listener, error)
            SELECT {key}, id, 1, 1, {runtime.Now}, model, 8, TRUE, 'webhook:crm', {Site.Markup} FROM {session.Tables.Segments}
            """,
            default);
    }
}

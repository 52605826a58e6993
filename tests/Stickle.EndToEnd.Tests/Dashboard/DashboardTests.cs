using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Stickle.EndToEnd.Tests.Dashboard;

public class DashboardTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Strict = "default-src 'self'";
    private const string Buyers = $"Buyers / {Site.Markup}";

    [Theory]
    [InlineData(Db.Postgres, "", "/stickle", null, 1280, ColorScheme.Light)]
    [InlineData(Db.Sqlite, "/app", "/admin/insights", Strict, 375, ColorScheme.Dark)]
    public async Task A_filter_becomes_a_segment_that_someone_enters_and_every_count_agrees(
        Db db, string pathBase, string prefix, string? policy, int width, ColorScheme theme)
    {
        await using var site = await Site.StartAsync(db, pathBase, prefix, policy);
        await using var viewer = await Viewer.OpenAsync(chromium, site, width, theme);
        var tab = viewer.Tab;

        await viewer.GoAsync("");
        await viewer.IsOnAsync("Send your first event");
        await viewer.InspectAsync();
        await site.TrackAsync("a b", "purchase", daysAgo: 3);
        await site.TrackAsync("ユーザー", "purchase");
        await site.TrackAsync("segments", Site.Markup);
        await viewer.IsOnAsync("Overview");
        await tab.ReloadAsync();
        await Expect(viewer.Named(AriaRole.Region, "Top events").Locator(".name")).ToHaveTextAsync(["purchase", Site.Markup]);
        await viewer.InspectAsync();

        await viewer.FollowAsync(Site.Markup);
        await viewer.ListsAsync("Reserved");

        await viewer.NavigateAsync("Explore customers");
        await viewer.SeesAsync("Slipping away");
        await viewer.PressAsync("Add criterion");
        await viewer.PickAsync(viewer.Named(AriaRole.Combobox, "Condition"), "Event");
        await viewer.PickAsync(tab.Locator(".refine-field [role=combobox]").First, "purchase");
        await viewer.ListsAsync("Spaced", "Ünlatin");
        await tab.ReloadAsync();
        await viewer.SeesAsync("2 customers · 50% of 4");
        await viewer.InspectAsync();
        Assert.Equal(["a b", "ユーザー"], await viewer.DownloadKeysAsync());

        await viewer.PressAsync("Save as segment");
        await viewer.Named(AriaRole.Textbox, "Name").FillAsync(Buyers);
        await viewer.InspectAsync();
        await tab.Keyboard.PressAsync("Enter");
        await viewer.IsOnAsync(Buyers);
        await viewer.SeesAsync("1–2 of 2");
        await viewer.PressAsync("Backfill history…");
        await viewer.InspectAsync();
        await viewer.PressAsync("Backfill");
        await viewer.SeesAsync("Backfilled: 2 entered and 0 left.");
        await Expect(tab.GetByRole(AriaRole.Img, new() { Name = "Size by day" })).ToBeVisibleAsync();

        await viewer.NavigateAsync("Live");
        await viewer.SeesAsync("Connected");
        await viewer.SeesAsync("purchase");
        await site.TrackAsync("x/y", "purchase");
        var entry = tab.GetByRole(AriaRole.Listitem).Filter(new() { HasText = Buyers }).Filter(new() { HasText = "Slashed" });
        await Expect(entry).ToContainTextAsync("Entered");
        await viewer.InspectAsync();
        await entry.GetByText("Slashed").ClickAsync();
        await viewer.IsOnAsync("Slashed");
        await tab.GetByRole(AriaRole.Button, new() { Name = "Why" }).ClickAsync();
        await Expect(tab.Locator(".why")).ToContainTextAsync(new Regex("Met:.*'purchase'.*Found: 1"));
        await viewer.InspectAsync();

        await viewer.NavigateAsync("Customer segments");
        await Expect(tab.Locator("tbody .size")).ToHaveTextAsync(["3"]);
        await viewer.InspectAsync();
        await viewer.FollowAsync(Buyers);
        await Expect(tab.Locator(".stat .value").First).ToHaveTextAsync("3");
        await viewer.ListsAsync("Slashed", "Ünlatin", "Spaced");
        await viewer.InspectAsync();
        Assert.Equal(["a b", "x/y", "ユーザー"], await viewer.DownloadKeysAsync());
        var listed = (await (await tab.APIRequest.GetAsync($"{site.Root}/api/customer/segments")).JsonAsync())!.Value;
        Assert.Equal(["\"size\":3"], Regex.Matches(listed.GetRawText(), "\"size\":\\d+").Select(size => size.Value));
        var members = await tab.APIRequest.GetAsync(
            $"{site.Root}/api/customer/segments/-/members?segment={Uri.EscapeDataString(Buyers)}");
        Assert.Equal(
            ["a b", "x/y", "ユーザー"],
            (await members.JsonAsync())!.Value.GetProperty("items").EnumerateArray()
                .Select(member => member.GetProperty("key").GetString()).Order(StringComparer.Ordinal));

        await viewer.NavigateAsync("Explore customers");
        foreach (var name in (string[])["Spaced", "Ünlatin", "Reserved"])
        {
            await viewer.IsOnAsync("Customers");
            await viewer.FollowAsync(name);
            await viewer.IsOnAsync(name);
            await tab.GoBackAsync();
        }

        await viewer.NavigateAsync("Status");
        await viewer.IsOnAsync("Status");
        await viewer.InspectAsync();

        viewer.AssertNoFaults();
    }

    [Fact]
    public async Task Segments_are_uploaded_added_to_edited_copied_and_deleted_in_dialogs()
    {
        await using var site = await Site.StartAsync(Db.Sqlite, "/app", "/admin/insights", Strict);
        await using var viewer = await Viewer.OpenAsync(chromium, site, 1280, ColorScheme.Dark);
        var tab = viewer.Tab;

        await viewer.GoAsync("/customer/segments");
        await viewer.PressAsync("Upload a list");
        await viewer.Named(AriaRole.Textbox, "Name").FillAsync("Beta");
        await UploadAsync("key\nnobody\n");
        await Expect(viewer.Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("No customer has any of these keys");
        await viewer.InspectAsync();
        await UploadAsync("\uFEFFemail;key\r\n1;x/y\r\n2;nobody\r\n");
        await viewer.SeesAsync("Left out as unknown: 'nobody'");
        await viewer.ListsAsync("Slashed");

        await viewer.NavigateAsync("Explore customers");
        await viewer.IsOnAsync("Customers");
        await viewer.PressAsync("Seats");
        await viewer.ListsAsync("Ünlatin", "Spaced", "Slashed", "Reserved");
        await viewer.Named(AriaRole.Checkbox, "Select Reserved").CheckAsync();
        await viewer.PressAsync("Add 1 selected to a static segment");
        await viewer.PressAsync("Add");
        await viewer.SeesAsync("Beta: 1 entered and 0 left. Members: 2.");

        await viewer.PressAsync("Add criterion");
        await viewer.PickAsync(viewer.Named(AriaRole.Combobox, "Condition"), "Seats");
        await tab.GetByRole(AriaRole.Spinbutton).FillAsync("9");
        await viewer.ListsAsync("Slashed");
        await viewer.PressAsync("Save as segment");
        await SubmitNameAsync("Beta");
        await Expect(viewer.Dialog.GetByRole(AriaRole.Alert)).ToHaveTextAsync("There is already a segment 'Beta'.");
        await SubmitNameAsync("Teams");
        await viewer.IsOnAsync("Teams");

        await viewer.ChooseAsync("More actions", "Copy…");
        await SubmitNameAsync("Large teams");
        await viewer.IsOnAsync("Large teams");
        await viewer.ChooseAsync("More actions", "Edit…");
        await tab.GetByRole(AriaRole.Spinbutton).FillAsync("200");
        await Expect(tab.Locator(".refine")).ToHaveAttributeAsync("data-state", "valid");
        await viewer.InspectAsync();
        await viewer.PressAsync("Save");
        await viewer.ListsAsync("Ünlatin");
        await viewer.PressAsync("Export now");
        await viewer.SeesAsync("Exported. Members: 1.");
        await viewer.ChooseAsync("More actions", "Delete…");
        await viewer.PressAsync("Delete");
        await viewer.ListsAsync("Beta", "Teams");

        await viewer.PressAsync("Light theme");
        await tab.ReloadAsync();
        await Expect(tab.Locator("html")).ToHaveAttributeAsync("data-theme", "light");
        viewer.AssertNoFaults();

        await tab.RouteAsync("**/customer", route => route.FulfillAsync(new() { Status = 503 }), new() { Times = 1 });
        await viewer.NavigateAsync("Explore customers");
        await viewer.SeesAsync("The server answered with status 503.");
        await viewer.PressAsync("Try again");
        await viewer.IsOnAsync("Customers");

        async Task UploadAsync(string csv)
        {
            var file = new FilePayload { Name = "beta.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(csv) };
            await tab.GetByLabel("File").SetInputFilesAsync(file);
            await viewer.PressAsync("Upload");
        }

        async Task SubmitNameAsync(string name)
        {
            await viewer.Named(AriaRole.Textbox, "Name").FillAsync(name);
            await tab.Keyboard.PressAsync("Enter");
        }
    }
}

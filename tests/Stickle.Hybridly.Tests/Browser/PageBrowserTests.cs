using static Microsoft.Playwright.Assertions;

namespace Stickle.Hybridly.Tests;

public class PageBrowserTests(CrmSite site) : BrowserTests(site)
{
    [Fact]
    public async Task Layouts_persist_nest_and_take_properties_from_the_view()
    {
        await Page.GetByLabel("Scratch pad").FillAsync("kept");

        await Crm.ClickAsync("Birch");
        await Crm.ShowsAsync("main.narrow > h1", "Birch");
        await Crm.ClickAsync("Search");
        await Crm.ShowsAsync("main:not(.narrow) > h1", "Search");
        await Crm.ClickAsync("Reports");
        await Crm.ShowsAsync("main > article h2", "leads", "customers");
        await Expect(Page.GetByLabel("Scratch pad")).ToHaveValueAsync("kept");

        await Crm.ClickAsync("Team north");
        await Crm.ShowsAsync("h1", "Sign in");
        await Crm.ShowsAsync("nav");
    }

    [Fact]
    public async Task Reloads_and_updates_change_only_the_properties_that_they_are_for()
    {
        await Crm.ClickAsync("Birch");
        await Crm.ShowsAsync("#summary, #peers", "Score 10, rank 4 of 10", "");
        await Crm.ClickAsync("Show peers");
        await Crm.ShowsAsync("#peers", "Alder, Cedar, Dogwood");
        await Crm.RunAsync("UPDATE Contacts SET Name = 'Beech', Score = 30 WHERE Id = 2; DELETE FROM Contacts WHERE Id = 10");

        await Crm.ClickAsync("Reload the name");
        await Crm.ShowsAsync("h1, #summary", "Beech", "Score 10, rank 4 of 10");
        await Crm.ClickAsync("Reload all but the total");
        await Crm.ShowsAsync("h1, #summary", "Beech", "Score 30, rank 4 of 10");
        await Crm.ClickAsync("Add a point");
        await Crm.ShowsAsync("h1, #summary", "Beech", "Score 31, rank 4 of 10");
        await Crm.IsAtAsync("/app/crm/contacts/2");
        await Crm.ClickAsync("Reload everything");
        await Crm.ShowsAsync("#summary, #peers", "Score 31, rank 1 of 9", "");
    }

    [Fact]
    public async Task Downloads_redirects_and_going_back_work_as_in_a_plain_site()
    {
        await Crm.ClickAsync("Alder");
        await Crm.ShowsAsync("#summary", "Score 0, rank 7 of 10");

        var download = await Page.RunAndWaitForDownloadAsync(() => Crm.ClickAsync("Download"));
        Assert.Equal(
            ("card.txt", "Alder"), (download.SuggestedFilename, await File.ReadAllTextAsync(await download.PathAsync())));

        await Page.GotoAsync("/app/help");
        await Page.GoBackAsync();
        await Crm.ShowsAsync("h1", "Alder");

        await Crm.ClickAsync("Delete");
        await Crm.IsAtAsync("/app/crm");
        await Expect(Page.Locator("tbody tr")).ToHaveCountAsync(9);

        await Crm.ClickAsync("Help");
        await Crm.ShowsAsync("body", "A page that is not Hybridly's.");

        // Chromium reports the 409, and its own styling of plain text.
        Crm.Errors.RemoveAll(error => error.Contains("409") || error.Contains("inline style"));
    }

    [Fact]
    public async Task New_assets_load_the_page_anew_and_a_lost_session_leads_to_signing_in()
    {
        await Page.GetByLabel("Scratch pad").FillAsync("lost");
        Crm.Options.Version = "next";

        await Crm.ClickAsync("Search");
        await Crm.ShowsAsync("h1", "Search");
        await Expect(Page.GetByLabel("Scratch pad")).ToHaveValueAsync("");

        await Page.Context.ClearCookiesAsync();
        await Crm.ClickAsync("Contacts");
        await Crm.ShowsAsync("h1", "Sign in");
        Crm.Errors.RemoveAll(error => error.Contains("409"));
    }

    [Fact]
    public async Task Markup_and_quotes_in_a_property_stay_text_on_a_first_load()
    {
        const string Name = "</script></div><img src=x> \"a\" 'b' &amp; \u2028\u2029 \\ <!--";
        await Crm.RunAsync($"UPDATE Contacts SET Name = '{Name.Replace("'", "''")}' WHERE Id = 1");

        await Page.GotoAsync("contacts/1");

        Assert.Equal(Name, await Page.Locator("h1").TextContentAsync());
        await Crm.ShowsAsync("img");
    }
}

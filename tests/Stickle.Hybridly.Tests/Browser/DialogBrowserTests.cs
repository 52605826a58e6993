using static Microsoft.Playwright.Assertions;

namespace Stickle.Hybridly.Tests;

public class DialogBrowserTests(CrmSite site) : BrowserTests(site)
{
    private const string Names = "tbody a";

    [Fact]
    public async Task A_form_in_a_dialog_shows_its_errors_and_then_saves_and_closes()
    {
        await Crm.EnterAsync("Name contains", "el");
        await Crm.ShowsAsync(Names, "Elm", "Hazel");
        await Crm.ClickAsync("Edit");
        await Crm.IsAtAsync("/app/crm/contacts/5/edit");

        await Crm.EnterAsync("New name", "");
        await Crm.ShowsAsync("[role=alert]", "The Name field is required.");
        await Crm.EnterAsync("New name", "Fir");
        await Crm.ShowsAsync("[role=alert]", "Another contact has this name.");
        await Expect(Page.GetByLabel("New name")).ToHaveValueAsync("Fir");
        await Crm.EnterAsync("New name", "Elder");

        await Crm.ShowsAsync("dialog");
        await Crm.ShowsAsync($"[role=status], {Names}", "Saved.", "Elder", "Hazel");
        await Crm.IsAtAsync("/app/crm?filters[name]=el");
    }

    [Fact]
    public async Task A_dialog_opened_directly_has_its_base_page_and_closes_to_it()
    {
        await Page.GotoAsync("contacts/2/edit");
        await Crm.ShowsAsync("h1, #summary", "Birch", "Score 10, rank 4 of 10");
        await Expect(Page.GetByLabel("New name")).ToHaveValueAsync("Birch");

        await Crm.RunAsync("UPDATE Contacts SET Score = 99 WHERE Id = 1");
        await Crm.ClickAsync("Close");
        await Crm.IsAtAsync("/app/crm/contacts/2");
        await Crm.ShowsAsync("dialog");

        // The deferred rank must have arrived, or its response would undo going back.
        await Crm.ShowsAsync("#summary", "Score 10, rank 5 of 10");

        await Page.GoBackAsync();
        await Expect(Page.Locator("dialog")).ToBeVisibleAsync();
        await Crm.ClickAsync("Search");
        await Crm.ShowsAsync("h1, dialog", "Search");
    }

    [Fact]
    public async Task A_dialog_can_leave_the_current_page_untouched_or_insist_on_its_base()
    {
        await Crm.RunAsync("UPDATE Contacts SET Name = 'Aspen' WHERE Id = 1");

        await Crm.ClickAsync("Edit the first without reloading");
        await Expect(Page.GetByLabel("New name")).ToHaveValueAsync("Aspen");
        await Crm.ClickAsync("Dismiss");
        await Crm.IsAtAsync("/app/crm");
        await Crm.ShowsAsync("tbody tr:first-child a, dialog", "Alder");

        await Crm.ClickAsync("Edit the first over its page");
        await Crm.ShowsAsync("h1, #summary", "Aspen", "Score 0, rank 7 of 10");
        await Crm.ClickAsync("Close");
        await Crm.IsAtAsync("/app/crm/contacts/1");
    }

    [Fact]
    public async Task The_router_closes_a_dialog_and_takes_the_options_of_any_navigation()
    {
        await Page.GotoAsync("reports/about");
        await Expect(Page.Locator("dialog")).ToBeVisibleAsync();
        var entries = await Page.EvaluateAsync<int>("history.length");
        await Crm.RunAsync("UPDATE Contacts SET Name = 'Aardvark' WHERE Id = 1");

        await Crm.ClickAsync("Got it");

        await Crm.IsAtAsync("/app/crm/reports");
        await Crm.ShowsAsync("dialog");
        await Expect(Page.Locator("main")).ToContainTextAsync("Aardvark");
        Assert.Equal(entries, await Page.EvaluateAsync<int>("history.length"));
    }

    [Fact]
    public async Task A_dialog_opened_directly_shows_no_base_page_that_the_user_may_not_see()
    {
        await Page.GotoAsync("reports/about");
        await Crm.ShowsAsync("h2", "leads", "customers");

        await Crm.SignInAsync("member");
        var response = await Page.GotoAsync("reports/about");

        await Expect(Page.Locator("dialog")).ToContainTextAsync("Managers can list contacts by stage.");
        await Crm.ShowsAsync("main", "");
        Assert.DoesNotContain("Alder", await response!.TextAsync());
        await Crm.ClickAsync("Close");
        await Crm.ShowsAsync("h1", "Contacts");
    }
}

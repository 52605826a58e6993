using static Microsoft.Playwright.Assertions;

namespace Stickle.Hybridly.Tests;

public class TableBrowserTests(CrmSite site) : BrowserTests(site)
{
    private const string Names = "tbody a";

    [Fact]
    public async Task Filtering_ten_rows_to_three_and_selecting_all_changes_exactly_three()
    {
        await Expect(Page.Locator(Names)).ToHaveCountAsync(10);
        await Crm.EnterAsync("Name contains", "WOOD");
        await Crm.ShowsAsync(Names, "Dogwood", "Ironwood", "Redwood");

        await Crm.ClickAsync("Select all");
        await Crm.ClickAsync("Archive");

        await Crm.ShowsAsync($"[role=status], {Names}", "Archived 3.");
        Assert.Equal("4,9,10", await Crm.RunAsync("SELECT group_concat(Id) FROM Contacts WHERE ArchivedAt IS NOT NULL"));
        await Page.GetByLabel("Archived").SelectOptionAsync("only");
        await Crm.ShowsAsync(Names, "Dogwood", "Ironwood", "Redwood");
        await Crm.ShowsAsync("input:checked");
    }

    [Fact]
    public async Task Columns_sort_and_actions_run_on_the_ticked_rows()
    {
        await Crm.ShowsAsync("th", "#", "Name", "Stage", "Score");
        await Crm.ShowsAsync("tr:first-child > [title='In team north'], tr:first-child > .quiet", "Alder", "customer");
        await Crm.ClickAsync("Name");
        await Crm.IsAtAsync("/app/crm?sort=name");
        await Crm.ClickAsync("Name");
        await Crm.ShowsAsync("tbody tr:first-child a", "Redwood");

        await Page.GetByLabel("Select Redwood").CheckAsync();
        await Page.GetByLabel("Select Elm").CheckAsync();
        await Crm.ClickAsync("Convert");
        await Crm.ShowsAsync("tr:has(input:checked) .quiet", "customer", "customer");
        await Crm.ClickAsync("Delete");
        await Crm.ShowsAsync("tbody tr:first-child a", "Ironwood");

        await Crm.ShowsAsync("tr:has(input:checked) a", "Elm");
        Assert.Equal("1,2,3,4,5", await Crm.RunAsync("SELECT group_concat(Id) FROM Contacts WHERE Stage = 1 AND Team = 'north'"));

        await Crm.SignInAsync("member");
        await Crm.ShowsAsync("th, tbody tr:first-child button", "#", "Name", "Stage", "Edit");
    }

    [Fact]
    public async Task An_action_on_a_record_that_is_now_another_tenants_is_refused()
    {
        await Crm.RunAsync("UPDATE Contacts SET Team = 'south' WHERE Id = 1");
        var reported = Page.WaitForConsoleMessageAsync(new() { Predicate = message => message.Args.Count > 0 });

        var response = await Page.RunAndWaitForResponseAsync(() => Crm.ClickAsync("Delete"), "**/_hybridly/actions");

        Assert.Equal((404, "20"), (response.Status, await Crm.RunAsync("SELECT count(*) FROM Contacts")));

        // After Chromium has reported the status, the client logs the refusal.
        await reported;
        await Crm.ShowsAsync("tbody tr:first-child a", "Alder");
        Crm.Errors.Clear();
    }

    [Fact]
    public async Task Scoped_tables_sort_and_page_apart()
    {
        await Crm.ClickAsync("Reports");
        await Crm.ClickAsync("By score", within: "#leads");
        await Crm.ShowsAsync("li", "Elm", "Hazel", "Fir", "Alder", "Birch", "Cedar");
        await Crm.ClickAsync("Next", within: "#leads");
        await Crm.ShowsAsync("li", "Ironwood", "Ginkgo", "Redwood", "Alder", "Birch", "Cedar");
        await Crm.ClickAsync("Next", within: "#customers");
        await Crm.ShowsAsync("li", "Ironwood", "Ginkgo", "Redwood", "Dogwood");
        await Crm.ClickAsync("By score", within: "#leads");
        await Crm.ShowsAsync("li", "Ironwood", "Fir", "Hazel", "Dogwood");
    }

    [Fact]
    public async Task Refinements_from_a_controller_filter_sort_page_and_reset()
    {
        await Crm.ClickAsync("Search");
        await Crm.ClickAsync("3");
        await Crm.ShowsAsync("li", "Ironwood", "Redwood");

        await Crm.EnterAsync("Min score", "20");
        await Crm.ShowsAsync("li", "Cedar", "Fir", "Ironwood");
        await Crm.ClickAsync("By Name");
        await Crm.ShowsAsync("li", "Ironwood", "Fir", "Cedar");
        await Crm.EnterAsync("Stage", "lead");
        await Crm.ShowsAsync("li", "Ironwood", "Fir");
        await Crm.EnterAsync("Starts", "i");
        await Crm.ShowsAsync("[aria-pressed=true], li", "By Name", "Ironwood");

        await Crm.ClickAsync("Reset");
        await Crm.IsAtAsync("/app/crm/search?page=3");
    }
}

using Microsoft.Playwright;
using Stickle.Refine;
using static Microsoft.Playwright.Assertions;

namespace Stickle.EndToEnd.Tests.Refine;

[Collection(nameof(BuilderSite))]
public class BuilderEditingTests(BuilderSite site)
{
    [Fact]
    public async Task The_keyboard_alone_adds_groups_switches_and_removes_criteria()
    {
        await using var page = await site.OpenAsync();
        await page.ShowsAsync(".refine-count", "3 matches");

        await page.PressAsync("Tab", "Enter");
        await Expect(page.Field(1, "Condition")).ToHaveValueAsync("Name");
        await page.PressAsync("Tab", "Tab", "'Ash", "Tab", "Tab", "Tab", "Enter");
        await page.PressAsync("'prof pl", "Enter", "Tab", "Tab", "ArrowDown", "ArrowDown", "Enter");
        await page.ReadsAsync("Name equals \"Ash\" or Plan is Pro");

        await page.PressAsync("Tab", "Enter", "'joi", "Escape", "'numb", "Enter", "Tab", "Tab", "'3");
        await page.ReadsAsync("Name equals \"Ash\" or (Plan is Pro and Number is equal to 3)");
        await page.ShowsAsync("#rows", "1");
        await page.ShowsAsync(".refine-count", "1 match");

        await page.PressAsync("Shift+Tab", "Shift+Tab", "Shift+Tab", "Space");
        await page.ReadsAsync("Name equals \"Ash\" or (Plan is Pro or Number is equal to 3)");

        await page.PressAsync("Tab", "Tab", "Tab", "Tab", "Tab", "Enter");
        await page.ReadsAsync("Name equals \"Ash\" or Plan is Pro");
        await Expect(page.Field(2, "Condition")).ToBeFocusedAsync();
        await page.ShowsAsync("#rows", "1 2");
    }

    [Fact]
    public async Task Inputs_follow_the_clause_and_errors_stand_at_the_field_once_the_user_has_had_their_turn()
    {
        await using var page = await site.OpenAsync();
        await page.AddAsync("Add criterion", 1, "Number");
        await page.ShowsAsync(".refine-count", "Finish the criteria to apply them.");
        await page.ShowsAsync("p.refine-error");

        await page.Tab.Locator("#rows").ClickAsync();
        await Expect(page.Field(1, "Value")).ToHaveAccessibleDescriptionAsync("Value is required.");

        await page.Field(1, "Value").FillAsync("2");
        await page.Field(1, "Comparison").SelectOptionAsync("btwn");
        await page.Field(1, "Upper value").FillAsync("1");
        await Expect(page.Field(1, "Upper value")).ToHaveAttributeAsync("aria-invalid", "true");
        await page.Field(1, "Upper value").FillAsync("3");
        await page.ReadsAsync("Number is between 2 and 3");
        await page.ShowsAsync("p.refine-error");

        await page.AddAsync("And", 2, "Colleague");
        await page.Button("Refine by Count").ClickAsync();
        await page.Field(2, "Value").FillAsync("1.5");
        await Expect(page.Field(2, "Value")).ToHaveAttributeAsync("aria-invalid", "true");
        await page.Button("Remove Count").ClickAsync();
        await page.Field(1, "Comparison").SelectOptionAsync("st");
        await page.ReadsAsync("Number is set and Colleague exists");
        await Expect(page.Tab.GetByRole(AriaRole.Spinbutton)).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_conditions_own_inputs_are_drawn_from_its_configuration_and_only_those_asked_for_are_sent()
    {
        const string Sent = "JSON.stringify(heard.findLast(event => event.type === 'blueprint-updated').blueprint[0].input)";
        await using var page = await site.OpenAsync();
        await page.AddAsync("Add criterion", 1, "Extras");
        await page.Field(1, "Window").SelectOptionAsync("last");
        await page.Field(1, "Strict").CheckAsync();
        Assert.Equal("""{"clause":"st","window":"last","strict":true,"span":30}""", await page.Tab.EvaluateAsync<string>(Sent));

        await page.Field(1, "Window").SelectOptionAsync("ever");
        await page.Field(1, "Note").FillAsync("x");
        Assert.Equal("""{"clause":"st","window":"ever","strict":true,"note":"x"}""", await page.Tab.EvaluateAsync<string>(Sent));
        await page.ShowsAsync(".refine-field > .refine-label", "Window", "Note");
    }

    [Fact]
    public async Task Deferred_options_are_searched_for_shown_as_text_and_named_again_after_a_reload()
    {
        await using var page = await site.OpenAsync();
        await page.AddAsync("Add criterion", 1, "Company");
        await page.Field(1, "Comparison").SelectOptionAsync("in");
        await page.PickAsync(page.Field(1, "Selection"), "<b>Box</b> Ltd");
        await page.PickAsync(page.Field(1, "Selection"), "Cork Ltd");
        await page.ShowsAsync("#rows", "2 3");

        await page.Tab.ReloadAsync();
        await page.ShowsAsync(".refine-chip", "<b>Box</b> Ltd", "Cork Ltd");
        await page.Button("Remove Cork Ltd").ClickAsync();
        await page.ShowsAsync("#rows", "2");

        await page.PickAsync(page.Field(1, "Condition"), "Team");
        await page.PickAsync(page.Field(1, "Selection"), "From the route");
        await page.ShowsAsync("#rows", "1");
    }

    [Fact]
    public async Task A_page_may_replace_the_date_picker_and_the_words()
    {
        await using var page = await site.OpenAsync();
        await page.AddAsync("Add criterion", 1, "Joined");
        await page.Field(1, "Date").FillAsync("2026-01-03");
        await page.ShowsAsync("#rows", "2");

        await page.Tab.Locator("refine-builder").EvaluateAsync("""
            builder => {
                builder.words = { oneMatch: '{0} résultat' };
                builder.datePicker = (input, change) => {
                    input.value = `Day ${input.value}`;
                    input.onclick = () => change('2026-01-04');
                    return () => { window.detached = true; };
                };
            }
            """);
        await Expect(page.Field(1, "Date")).ToHaveValueAsync("Day 2026-01-03");
        await page.Field(1, "Date").ClickAsync();
        await page.ShowsAsync("#rows", "3");
        await page.ShowsAsync(".refine-count", "1 résultat");
        await page.Button("Clear").ClickAsync();
        Assert.True(await page.Tab.EvaluateAsync<bool>("window.detached"));
    }

    [Theory]
    [InlineData(ColorScheme.Light, 1000, "rgb(255, 255, 255)")]
    [InlineData(ColorScheme.Dark, 375, "rgb(25, 28, 33)")]
    public async Task It_fits_takes_the_pages_theme_and_has_no_accessibility_faults(ColorScheme scheme, int width, string colour)
    {
        await using var page = await site.OpenAsync(new BlueprintBuilder()
            .Criterion("plan", Clauses.In, new { Selected = (string[])["free", "pro"] })
            .And()
            .Criterion("colleague", Clauses.Exists, new { CountRefinement = new { Clause = "btwn", Value1 = 1 } })
            .And()
            .Criterion("joined", Clauses.Between, new { Date1 = "2026-01-01", Date2 = "2026-02-01" })
            .Or()
            .Criterion("extras", Clauses.Set, new { Window = "last", Span = 7, Strict = true }));
        await page.Tab.EmulateMediaAsync(new() { ColorScheme = scheme });
        await page.Tab.SetViewportSizeAsync(width, 900);
        await page.ShowsAsync("p.refine-error", "Upper value is required.");
        await page.Field(4, "Condition").ClickAsync();
        await page.ShowsAsync(".refine-heading", "Profile");

        await page.AssertAccessibleAsync();
        Assert.InRange(await page.Tab.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        await Expect(page.Tab.Locator(".refine")).ToHaveCSSAsync("background-color", colour);
        await page.Tab.EvaluateAsync("document.body.style.setProperty('--refine-background', 'rgb(1, 2, 3)')");
        await Expect(page.Tab.Locator(".refine")).ToHaveCSSAsync("background-color", "rgb(1, 2, 3)");
    }
}

using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Stickle.Refine;
using static Microsoft.Playwright.Assertions;

namespace Stickle.EndToEnd.Tests.Refine;

[Collection(nameof(BuilderSite))]
public class BuilderStateTests(BuilderSite site)
{
    [Fact]
    public async Task Each_edit_is_told_as_updated_and_unstable_and_then_as_stabilized_or_invalid()
    {
        await using var page = await site.OpenAsync();
        await page.ShowsAsync(".refine-count", "3 matches");
        await page.Button("Add criterion").ClickAsync();
        await page.ShowsAsync(".refine-count", "Finish the criteria to apply them.");
        await page.Field(1, "Value").FillAsync("Ash");
        await page.ShowsAsync(".refine-count", "1 match");

        const string Blank = """[{"type":"criterion","depth":1,"condition_id":"name","input":{"clause":"eq"}}]""";
        var (filled, id) = (Blank.Replace("\"eq\"", "\"eq\",\"value\":\"Ash\""), page.Tab.Url.Split("?filter=")[1]);
        var expected = $$"""
            [{"type":"filter-stabilized","stableId":null,"filterName":"people","blueprint":[],"text":"",
              "dependsOnViewer":false,"cause":"open"},
             {"type":"blueprint-updated","blueprint":{{Blank}}},
             {"type":"filter-unstable","blueprint":{{Blank}}},
             {"type":"filter-invalid","blueprint":{{Blank}},
              "errors":[{"index":0,"condition_id":"name","field":"value","message":"Value is required."}]},
             {"type":"blueprint-updated","blueprint":{{filled}}},
             {"type":"filter-unstable","blueprint":{{filled}}},
             {"type":"filter-stabilized","stableId":"{{id}}","filterName":"people","blueprint":{{filled}},
              "text":"Name equals \"Ash\"","dependsOnViewer":false,"cause":"edit"}]
            """;
        var heard = await page.Tab.EvaluateAsync<string>("JSON.stringify(heard)");
        Assert.Equal(JsonNode.Parse(expected)!.ToJsonString(), JsonNode.Parse(heard)!.ToJsonString());
    }

    [Fact]
    public async Task Back_forward_and_reload_restore_the_filter_and_typing_in_one_field_is_one_step()
    {
        await using var page = await site.OpenAsync("?sort=name&page=4");
        await page.Button("Add criterion").ClickAsync();
        await page.Field(1, "Value").FillAsync("Ash");
        await page.ShowsAsync("#rows", "1");
        await page.Field(1, "Value").FillAsync("Cork");
        await page.ShowsAsync("#rows", "3");
        await page.Field(1, "Comparison").SelectOptionAsync("dne");
        await page.ShowsAsync("#rows", "1 2");
        Assert.Contains("/shop/people?sort=name&filter=", page.Tab.Url);

        await page.Tab.GoBackAsync();
        await page.ShowsAsync("#rows", "3");
        await Expect(page.Field(1, "Comparison")).ToHaveValueAsync("eq");
        await page.Tab.GoBackAsync();
        await page.ShowsAsync("#rows", "1 2 3");
        await Expect(page.Button("Add criterion")).ToBeVisibleAsync();
        await page.Tab.GoForwardAsync();
        await Expect(page.Field(1, "Value")).ToHaveValueAsync("Cork");
        await page.Tab.ReloadAsync();
        await page.ReadsAsync("Name equals \"Cork\"");
    }

    [Fact]
    public async Task A_link_keeps_its_groups_and_one_that_is_outdated_or_damaged_can_be_mended()
    {
        await using var page = await site.OpenAsync(new BlueprintBuilder()
            .Criterion("gone", Clauses.Set)
            .And()
            .Group(either => either
                .Criterion("number", Clauses.EqualTo, new { Value = 1 })
                .Or()
                .Criterion("name", Clauses.Set)
                .And()
                .Group(inner => inner.Criterion("plan", Clauses.NotSet).Or().Criterion("joined", Clauses.NotSet))));
        await Expect(page.Field(1, "Condition")).ToHaveAccessibleDescriptionAsync("There is no condition 'gone'.");
        await Expect(page.Field(2, "Value")).ToHaveValueAsync("1");
        await page.PickAsync(page.Field(1, "Condition"), "Colleague");
        await page.ReadsAsync(
            "Colleague exists and (Number is equal to 1 or (Name is set and (Plan is not set or Joined is not set)))");

        await page.Tab.GotoAsync("/shop/people?filter=u.damaged");
        await Expect(page.Tab.GetByRole(AriaRole.Alert)).ToBeVisibleAsync();
        await page.Button("Clear").ClickAsync();
        await page.ShowsAsync("#rows", "1 2 3");
        Assert.EndsWith("/shop/people", page.Tab.Url);
    }

    [Fact]
    public async Task A_filter_is_saved_replaced_opened_and_deleted_also_after_a_sign_in_in_another_tab()
    {
        await using var page = await site.OpenAsync(new BlueprintBuilder().Criterion("name", "eq", new { Value = "Ash" }));
        await page.ShowsAsync(".refine-count", "1 match");
        await site.SignInAsync(2);
        await page.Button("Save filter").ClickAsync();
        await page.PressAsync("'Mine", "Enter");
        await page.ShowsAsync(".refine-message", "Saved “Mine”.");
        var list = await site.Profile.APIRequest.GetAsync("/shop/refine/filters/people/stored");
        var stored = JsonNode.Parse(await list.TextAsync());
        Assert.Equal(
            $$"""{"type":"filter-stored","storedFilterId":"{{stored!["stored_filters"]![0]!["id"]}}","name":"Mine"}""",
            await page.Tab.EvaluateAsync<string>("JSON.stringify(heard.at(-1))"));

        await page.Field(1, "Value").FillAsync("Cork");
        await page.Button("Save filter").ClickAsync();
        await page.Button("Save").ClickAsync();
        await page.Button("Replace").ClickAsync();
        await page.ShowsAsync(".refine-message", "Saved “Mine”.");

        await page.Tab.GotoAsync("/shop/people");
        await page.PickAsync(page.Tab.GetByLabel("Saved filters"), "Mine");
        await page.ShowsAsync("#rows", "3");
        await page.Button("Delete").ClickAsync();
        await Expect(page.Tab.GetByText("Delete “Mine”?")).ToBeVisibleAsync();
        await page.Button("Delete").ClickAsync();
        await page.ShowsAsync(".refine-message", "Deleted “Mine”.");
        await Expect(page.Tab.GetByLabel("Saved filters")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task An_edit_outlives_a_lost_connection_and_a_viewer_who_is_signed_out_is_told_so()
    {
        await using var page = await site.OpenAsync();
        await page.Button("Add criterion").ClickAsync();
        await page.Tab.RouteAsync("**/blueprints", route => route.AbortAsync());
        await page.Field(1, "Value").FillAsync("Ash");
        await Expect(page.Tab.GetByRole(AriaRole.Alert)).ToContainTextAsync("The server did not answer");
        await page.Tab.UnrouteAllAsync();
        await page.Button("Try again").ClickAsync();
        await page.ShowsAsync("#rows", "1");

        await using var nobody = await Builder.OpenAsync(await site.Chromium.ProfileAsync(page.Tab.Url), page.Tab.Url);
        await Expect(nobody.Tab.GetByRole(AriaRole.Alert)).ToContainTextAsync("You may need to sign in again.");
    }
}

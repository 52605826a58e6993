using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Stickle.Tests.Web;

namespace Stickle.EndToEnd.Tests.Dashboard;

/// <summary>What the server gives the overview, the explorer and a segment's page.</summary>
public class OverviewAndTableTests
{
    private static readonly DateTimeOffset End = new(1998, 6, 30, 12, 0, 0, TimeSpan.Zero);

    [Theory, OnBoth]
    public async Task The_overview_ends_where_the_data_does_and_compares_with_the_period_before(Db db)
    {
        await using var app = await StartAsync(db);
        var tracker = app.Services.GetRequiredService<IStickleTracker>();
        await tracker.TrackAsync(TestApp.U(1), "purchase", 10.5m, at: End);
        await tracker.TrackAsync(TestApp.U(1), "purchase", 2, at: End.AddHours(-3));
        await tracker.TrackAsync(TestApp.U(1), "login", at: End.AddDays(-1));
        await tracker.TrackRequestAsync(TestApp.U(2), "/orders/7", route: "/orders/{id}", at: End);
        await tracker.TrackAsync(TestApp.U(3), "mailed", at: End, offline: true);
        await tracker.TrackAsync(TestApp.U(3), "purchase", 4, at: End.AddDays(-3));

        var page = await PageAsync(app, "?days=2");

        AssertJson(
            """{"first":"1998-06-29","last":"1998-06-30","preset":"2","dataEnd":"1998-06-30","today":"2026-06-15"}""",
            page["period"]);
        AssertJson(
            """
            {"active":{"total":2,"previousTotal":1,"days":[1,2],"previousDays":[1,0]},
             "sessions":{"total":4,"previousTotal":1,"days":[1,3],"previousDays":[1,0]},
             "events":{"total":4,"previousTotal":1,"days":[1,3],"previousDays":[1,0]},
             "value":{"total":12.5,"previousTotal":4,"days":[0,12.5],"previousDays":[4,0]},
             "topEvents":[{"name":"purchase","count":2},{"name":"login","count":1},{"name":"mailed","count":1}]}
            """,
            page["activity"]);
        AssertJson("""[{"name":"/orders/7","count":1}]""", (await PartAsync(app, "", "overview.index", "topPages"))["topPages"]);
        Assert.Equal("1998-06-27", (string?)(await PageAsync(app, "?days=all"))["period"]!["first"]);
        Assert.Equal("1998-06-30", (string?)(await PageAsync(app, "/user"))["guide"]!["dataEnd"]);
        string[] periods = ["?days=0", "?days=x", "?from=1998-02-30", "?from=1998-02-02&to=1998-02-01", "?from=0001-01-01"];
        foreach (var bad in periods)
        {
            Assert.NotNull((await PageAsync(app, bad, HttpStatusCode.BadRequest))["detail"]);
        }

        Assert.Contains("The models are", (string?)(await PageAsync(app, "/nope", HttpStatusCode.NotFound))["detail"]);
        Assert.Contains("no segment 'X'", (string?)(await PageAsync(app, "/user/segments/X", HttpStatusCode.NotFound))["detail"]);
    }

    [Theory, OnBoth]
    public async Task Tables_sort_numbers_as_numbers_with_the_missing_last_and_search_names_and_keys(Db db)
    {
        await using var app = await StartAsync(db);
        var tracker = app.Services.GetRequiredService<IStickleTracker>();
        await tracker.SetAttributeAsync(TestApp.U(2), "score", 10);
        await tracker.SetAttributeAsync(TestApp.U(3), "score", 9);
        await tracker.SetAttributeAsync(TestApp.U(3), "email", "ÜBER@example.com");
        await tracker.TrackAsync(TestApp.U(3), "purchase", 5, at: End);
        await app.Services.GetRequiredService<IStaticSegments>().FromKeysAsync<User>("Some", (int[])[1, 3]);
        await using (var scope = app.Services.CreateAsyncScope())
        {
            await scope.ServiceProvider.GetRequiredService<AppDb>().Users.Where(user => user.Id == 1)
                .ExecuteUpdateAsync(set => set.SetProperty(user => user.Name, "Über 100%"));
        }

        (string Address, string Keys)[] cases =
        [
            ("?sort=@score", "3 2 1"), ("?sort=-@score", "2 3 1"), ("?sort=-key&page=9", "3 2 1"),
            ("?sort=@nope&page=x", "1 2 3"),
            ("?search=über", "1 3"), ("?search=2", "2"), ("?search=%25", "1"), ("?search='", ""),
            ("/segments/Some?sort=@score", "3 1"), ("/segments/Some?search=example", "3"), ("/segments/Some?search=2", ""),
        ];
        await AssertListsAsync(app, cases);
        AssertJson(
            """
            [{"key":"3","name":"ÜBER@example.com","values":["ÜBER@example.com",9],"joinedAt":"2026-06-15T12:00:00Z",
              "activity":{"events":1,"value":5,"lastDay":"1998-06-30"}}]
            """,
            (await PageAsync(app, "/user/segments/Some?search=3"))["members"]!["rows"]);
    }

    [Theory, OnBoth]
    public async Task Tables_sort_by_last_active_events_and_their_value(Db db)
    {
        await using var app = await StartAsync(db);
        var tracker = app.Services.GetRequiredService<IStickleTracker>();
        await tracker.TrackAsync(TestApp.U(2), "purchase", 9, at: End.AddDays(-9));
        await tracker.TrackAsync(TestApp.U(2), "purchase", 0.5m, at: End.AddDays(-2));
        await tracker.TrackAsync(TestApp.U(2), "mailed", at: End, offline: true);
        await tracker.TrackAsync(TestApp.U(3), "refund", 10, at: End.AddDays(-20));
        foreach (var path in (string[])["/a", "/b", "/c"])
        {
            await tracker.TrackRequestAsync(TestApp.U(3), path, at: End.AddDays(-1));
        }

        await app.Services.GetRequiredService<IStaticSegments>().FromKeysAsync<User>("Some", (int[])[1, 3]);

        await AssertListsAsync(
            app,
            ("?sort=-active", "3 2 1"), ("?sort=active", "2 3 1"), ("?sort=-events", "2 3 1"), ("?sort=events", "1 3 2"),
            ("?sort=-value", "3 2 1"), ("?sort=value", "2 3 1"), ("?sort=value&search=3", "3"),
            ("/segments/Some?sort=-events", "3 1"), ("/segments/Some?sort=active&search=1", "1"));
    }

    [Theory]
    [InlineData(Db.Sqlite, true), InlineData(Db.Postgres, false)]
    public async Task The_filters_to_start_from_find_the_same_people_whether_the_data_is_old_or_fresh(Db db, bool isOld)
    {
        await using var app = await StartAsync(db);
        var (tracker, end) = (app.Services.GetRequiredService<IStickleTracker>(), isOld ? End : TestApp.Noon);
        foreach (var (user, days) in new (int, int[])[] { (1, [59, 31, 0]), (2, [89]), (3, [45, 28, 9, 8, 7]) })
        {
            foreach (var day in days)
            {
                await tracker.TrackAsync(TestApp.U(user), day < 9 ? "a&b" : "login", at: end.AddDays(-day).AddHours(-1));
            }
        }

        await tracker.TrackRequestAsync(TestApp.U(1), "/plans", at: end.AddHours(-1));
        var starters = (await PageAsync(app, "/user"))["guide"]!["starters"]!.AsArray()
            .ToDictionary(one => (string)one!["title"]!, one => $"?filter={one!["filter"]}");
        var week = $"from={end.AddDays(-7):yyyy-MM-dd}&to={end.AddDays(-1):yyyy-MM-dd}";

        await AssertListsAsync(
            app,
            (starters["Slipping away"], "1"), (starters["Gone quiet"], "2"), (starters["Picking up"], "3"),
            (starters["Regulars"], "3"),
            ("?event=a%26b", "1 3"), ($"?event=a%26b&{week}", "3"), ("?path=/plans", "1"), ($"?path=/plans&{week}", ""));
    }

    private static async Task AssertListsAsync(WebApp app, params (string Address, string Keys)[] cases)
    {
        foreach (var (address, keys) in cases)
        {
            var page = await PageAsync(app, $"/user{address}");
            var rows = (page["matches"] ?? page["members"])!["rows"]!.AsArray();
            Assert.Equal((address, keys), (address, string.Join(' ', rows.Select(row => (string?)row!["key"]))));
        }
    }

    private static Task<WebApp> StartAsync(Db db) => WebApp.StartAsync(
        db,
        new() { Stickle = stickle => stickle.Model<User>(model => model.DisplayName(user => user.Name)) },
        app =>
        {
            app.UseDeveloperExceptionPage();
            app.MapStickle().AllowAnonymous();
        });

    private static void AssertJson(string expected, JsonNode? actual) =>
        Assert.Equal(JsonNode.Parse(expected)!.ToJsonString(), actual?.ToJsonString());

    private static async Task<JsonNode> PageAsync(WebApp app, string path, HttpStatusCode status = HttpStatusCode.OK)
    {
        var response = await app.Browser().GetAsync($"/stickle{path}");
        response = response.Headers.Location is { } moved ? await app.Browser().GetAsync(moved) : response;
        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{path}: {response.StatusCode} {body}");
        var payload = Regex.Match(body, "data-payload=\"([^\"]*)\"").Groups[1].Value;
        return JsonNode.Parse(WebUtility.HtmlDecode(payload))!["view"]!["properties"]!;
    }

    private static async Task<JsonNode> PartAsync(WebApp app, string path, string view, string part)
    {
        var client = app.Browser();
        client.DefaultRequestHeaders.Add("x-hybrid", "true");
        client.DefaultRequestHeaders.Add("x-hybrid-partial-component", view);
        client.DefaultRequestHeaders.Add("x-hybrid-only-data", $"[\"{part}\"]");
        return JsonNode.Parse(await client.GetStringAsync($"/stickle{path}"))!["view"]!["properties"]!;
    }
}

using System.Text.Json;
using Microsoft.OpenApi;
using static Stickle.Tests.Dashboard.Site;

namespace Stickle.Tests.Dashboard;

public class ApiTests
{
    private const string Rich = """{"number": "spend", "greaterThan": 15}""";

    [Theory, OnBoth]
    public async Task Every_operation_answers_as_the_document_says(Db db)
    {
        await using var site = await StartAsync(db);
        var api = await DescribedApi.OfAsync(site);

        await ModelsAndQueriesAsync(site, api);
        await SegmentsAsync(site, api);
        await SubjectsAsync(site, api);

        Assert.NotEmpty((string)(await api.CallAsync("GET antiforgery"))!["token"]!);
        Assert.Empty(api.NeverCalled);
    }

    [Fact]
    public async Task The_document_is_valid_and_has_the_address_that_it_was_asked_at()
    {
        await using var site = await StartAsync(Db.Sqlite, app => app.MapStickle("/ops"));

        var (document, diagnostic) = OpenApiDocument.Parse((await site.CallAsync("GET /app/ops/api/openapi.json")).Text, "json");

        Assert.Empty(diagnostic!.Errors.Concat(diagnostic.Warnings));
        Assert.Equal("/app/ops/api", Assert.Single(document!.Servers!).Url);
    }

    [Fact]
    public async Task Bad_input_gets_a_problem_that_names_the_cause()
    {
        await using var site = await StartAsync(Db.Sqlite);
        (string Call, string? Body, int Status, string Cause)[] cases =
        [
            ("POST nobody/query", "{}", 404, "no model 'nobody'"),
            ("POST person/query", null, 415, "application/json"),
            ("POST person/query", "{", 400, "not valid"),
            ("POST person/query", "null", 400, "filter, cursor, limit, subjects"),
            ("POST person/query", """{"filtr": {}}""", 400, "$.filtr"),
            ("POST person/query", """{"cursor": "\ud800"}""", 400, "$.cursor"),
            ("POST person/query", """{"filter": {"all": [{"number": "spend", "over": 1}]}}""", 400, "all[0]"),
            ("POST person/query", """{"filter": {"segment": "Gone", "is": "in"}}""", 400, "Gone"),
            ("POST person/query", """{"limit": 0}""", 400, "from 1 to 10000"),
            ("POST person/query", """{"cursor": "?"}""", 400, "cursor"),
            ("POST person/query", $$"""{"cursor": "{{new string('x', 4 << 20)}}"}""", 413, "bytes"),
            ("POST person/segments", $$"""{"filter": {{Rich}}}""", 400, "'name'"),
            ("POST person/segments", """{"name": "x"}""", 400, "either 'filter'"),
            ("POST person/segments", """{"name": "x", "keys": [null]}""", 400, "as texts"),
            ("POST person/segments", $$"""{"name": "Guarded", "filter": {{Rich}}}""", 409, "already"),
            ("PUT person/segments/Guarded", $$"""{"filter": {{Rich}}}""", 400, "segment class"),
            ("PUT person/segments/Gone", $$"""{"filter": {{Rich}}}""", 404, "no segment 'Gone'"),
            ("GET person/segments/Guarded/members?limit=1001", null, 400, "from 1 to 1000"),
            ("GET person/statistics?from=2026-06-16&to=2026-06-01", null, 400, "2026"),
            ("GET person/statistics?from=yesterday", null, 400, "'from' is a day"),
            ("GET person/subjects/ann/timeline?cursor=MTp4", null, 400, "cursor"),
            ("GET person/subjects/ann/attributes/password_hash", null, 404, "no attribute"),
            ("GET team/subjects/one", null, 404, "no team with the key 'one'"),
            ("POST person/subjects/ann/explain", "{}", 400, "'filter'"),
            ("GET person/nothing", null, 404, "openapi.json"),
        ];

        foreach (var (call, body, status, cause) in cases)
        {
            var answer = await site.CallAsync(call, body);
            var media = answer.Response.Content.Headers.ContentType?.MediaType;
            Assert.Equal((call, cause, status, "application/problem+json"), (call, cause, answer.Status, media));
            Assert.Contains(cause, (string?)answer.Json["detail"]);
        }
    }

    private static async Task ModelsAndQueriesAsync(Site site, DescribedApi api)
    {
        await site.Tracker.SetAttributeAsync(P("ann"), "vip", true);
        await site.Tracker.SetAttributeAsync(P("ann"), "postcode", "01234");
        var models = (await api.CallAsync("GET models"))!["items"]!;
        Assert.Equal(["gadget", "person", "team"], models.Lines("name"));
        Assert.Equal(
            ["spend Spend number currency", "postcode Postcode number none", "vip Vip boolean none"],
            models[1]!["attributes"].Lines("name", "label", "type", "format"));

        Assert.Equal(SiteDb.Keys[2..].Order(), (await KeysAsync("person", Rich, 5)).Order());
        Assert.Equal(SiteDb.Serials.Select(id => $"{id}").Order(), await KeysAsync("gadget", "null", 6));
        Same.Json(
            """{"count": 1, "keys": ["1"], "next": null, "subjects": [{"key": "1", "name": "1", "attributes": {}}]}""",
            await api.CallAsync("POST team/query", """{"subjects": true}"""));
        Assert.Equal("UTC", (string?)(await api.CallAsync("GET person/statistics"))!["timeZone"]);

        async Task<List<string>> KeysAsync(string model, string filter, int count)
        {
            var (keys, cursor) = (new List<string>(), (string?)"");
            while (cursor is not null)
            {
                var body = $$"""{"filter": {{filter}}, "limit": 2, "cursor": "{{cursor}}"}""";
                var page = (await api.CallAsync($"POST {model}/query", body))!;
                Assert.Equal(count, (int)page["count"]!);
                keys.AddRange(page["keys"].Deserialize<string[]>()!);
                cursor = (string?)page["next"];
            }

            return keys;
        }
    }

    private static async Task SegmentsAsync(Site site, DescribedApi api)
    {
        const string Path = "person/segments/Big%20%2F%20rich";
        var created = await api.CallAsync("POST person/segments", $$"""{"name": "Big / rich", "filter": {{Rich}}}""", 201);
        Same.Json(
            $$"""
            {"name": "Big / rich", "title": "Big / rich", "description": null, "kind": "saved", "filter": {{Rich}}, "size": 5,
             "exportedAt": "2026-06-15T12:00:00+00:00", "error": null, "isArchived": false}
            """,
            created!["segment"]);
        Same.Json(created["segment"]!.ToJsonString(), await api.CallAsync($"GET {Path}"));
        Assert.Equal(SiteDb.Keys[2..].Order(), (await api.AllAsync($"{Path}/members")).Lines("key").Order());

        site.Clock.Advance(TimeSpan.FromDays(1));
        await api.CallAsync($"PUT {Path}", """{"filter": {"number": "spend", "between": [10, 50]}}""");
        var history = (await api.AllAsync($"{Path}/history")).Lines("key", "entered");
        Assert.Equal(["- false", "a b/c? true"], history[..2].Order(StringComparer.Ordinal));
        Assert.Equal(SiteDb.Keys[2..].Select(key => $"{key} true").Order(), history[2..].Order());
        var days = (await api.CallAsync($"GET {Path}/statistics?attribute=spend"))!["items"]!;
        Assert.Equal(["2026-06-15 5 5 0", "2026-06-16 5 1 1"], days.Lines("date", "size", "entries", "exits"));
        Same.Json("""{"spend": {"count": 5, "sum": 150, "avg": 30, "min": 10, "max": 50}}""", days[1]!["attributes"]);

        var list = await api.CallAsync("POST person/segments", """{"name": "Picked", "keys": ["ann", "nobody"]}""", 201);
        Same.Json("""["nobody"]""", list!["unknownKeys"]);
        await api.CallAsync("PUT person/segments/Picked", """{"keys": ["-"], "append": true}""");
        await api.CallAsync($"DELETE {Path}", status: 204);
        await api.CallAsync($"GET {Path}", status: 404);
        Assert.Equal(
            ["Guarded class 0", "Picked static 2"], (
                await api.CallAsync("GET person/segments"))!["items"].Lines("name", "kind", "size"));
    }

    private static async Task SubjectsAsync(Site site, DescribedApi api)
    {
        var now = site.Clock.GetUtcNow();
        foreach (var (value, minutes) in new[] { (1, 90), (2, 5), (3, 5), (4, 5), (5, 5), (6, 5), (7, 0) })
        {
            await site.Tracker.TrackAsync(P("ann"), "buy", value, new { Plan = "pro" }, now.AddMinutes(-minutes));
            await site.Tracker.SetAttributeAsync(P("ann"), "score", value, now.AddDays(value - 9));
        }

        Same.Json(
            """{"key": "ann", "name": "Person 0", "attributes": {"spend": 0, "postcode": "01234", "score": 7, "vip": true}}""",
            await api.CallAsync("GET person/subjects/ann"));
        foreach (var key in SiteDb.Keys)
        {
            Assert.Equal(key, (string?)(await api.CallAsync($"GET person/subjects/-?key={Uri.EscapeDataString(key)}"))!["key"]);
        }

        var timeline = await api.AllAsync("person/subjects/ann/timeline");
        Assert.Equal(["7", "2", "3", "4", "5", "6", "1"], timeline.Lines("value"));
        Same.Json(
            """{"startedAt": "2026-06-16T11:55:00+00:00", "endedAt": "2026-06-16T12:00:00+00:00"}""", timeline[3]!["session"]);
        Assert.Equal("pro", timeline[0]!["properties"]!.AsObject().Single().Value!.ToString());
        Assert.Equal(
            ["7", "6", "5", "4", "3", "2", "1"], (await api.AllAsync("person/subjects/ann/attributes/score")).Lines("value"));
        Assert.Equal(
            ["Picked true", "Guarded false"], (
                await api.CallAsync("GET person/subjects/ann/segments"))!["items"].Lines("name", "isMember"));

        var why = await api.CallAsync("GET person/subjects/a%20b%2Fc%3F/segments/Guarded");
        Assert.Equal(["true null null", "false 10 10"], why!["reason"]!["parts"].Lines("matches", "value", "actual"));
        var asked = await api.CallAsync("POST person/subjects/segments/explain", $$"""{"filter": {{Rich}}}""");
        Assert.Equal((true, 20), ((bool)asked!["matches"]!, (int)asked["value"]!));
    }
}

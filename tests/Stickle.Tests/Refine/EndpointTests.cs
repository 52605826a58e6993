using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Refine.Stabilizing;
using static Stickle.Tests.Refine.Calls;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class EndpointTests(Staff staff)
{
    private static readonly string Seans = Body("employees", "name sw 'value':'Sean'");

    [Theory, OnBoth]
    public async Task A_blueprint_gets_an_id_and_a_count_and_its_link_shows_each_tenant_their_own_rows(Db kind)
    {
        using HttpClient first = staff[kind].Client(1), second = staff[kind].Client(7);
        var blueprint = Visit.One("name sw 'value':'Sean'").ToJson();
        var (status, answer) = await first.CallAsync("POST /refine/blueprints", Seans);
        var asString = await second.CallAsync(
            "POST /stickle/refine/blueprints", JsonSerializer.Serialize(new { filter = "employees", blueprint }));
        var id = (string)answer!["stable_id"]!;
        var opened = await second.CallAsync($"GET /refine/blueprints?stable_id={id}");

        Assert.Equal(
            (200, "Employee Name starts with \"Sean\"", id, blueprint),
            (status, (string?)answer["text"], (string?)asString.Body!["stable_id"], opened.Body!["blueprint"]!.ToJsonString()));
        Assert.Equal(
            ["200 [3]", "200 [7]", "200 [1,2,3,4,5,6]", "200 {'count':1}", "200 {'filter':'employees','blueprint':[],'text':''}"],
            [
                await first.AnswerAsync($"GET /employees?filter={id}"),
                await second.AnswerAsync($"GET /employees?filter={id}"),
                await first.AnswerAsync("GET /employees"),
                await first.AnswerAsync("POST /refine/count", Seans),
                await first.AnswerAsync("GET /refine/blueprints?filter=employees"),
            ]);
    }

    [Fact]
    public async Task Refusals_say_where_the_fault_is_and_a_stale_link_comes_back_to_be_mended()
    {
        using var client = staff[Db.Sqlite].Client(1);
        var stale = Visit.One("age st");
        var (status, opened) = await client.CallAsync(
            $"GET /refine/blueprints?stable_id={UrlEncodedStabilizer.Encode(StableIds.StateOf("employees", stale))}");
        using var form = await client.PostAsync("/refine/blueprints", new StringContent(Seans));
        using var chunked = await client.PostAsJsonAsync("/refine/blueprints", new { filter = new string('x', 140_000) });

        Assert.Equal(
            "422 {'errors':[{'index':0,'condition_id':'name','field':'value','message':'Value is required.'}]}",
            await client.AnswerAsync("POST /refine/blueprints", Body("employees", "name sw")));
        Assert.Equal(
            (422, stale.ToJson(), 0), (status, opened!["blueprint"]!.ToJsonString(), (int)opened["errors"]![0]!["index"]!));
        Assert.Equal(
            new List<int> { 415, 413, 413, 422, 422, 404, 404, 422 },
            [
                (int)form.StatusCode,
                (int)chunked.StatusCode,
                await client.StatusAsync("POST /refine/count", new string(' ', 140_000)),
                await client.StatusAsync("POST /refine/blueprints", Body("staff", "name st")),
                await client.StatusAsync("GET /refine/blueprints"),
                await client.StatusAsync("GET /refine/filters/staff"),
                await client.StatusAsync("GET /refine/filters/employees/options?condition=name"),
                await client.StatusAsync(
                    $"GET /refine/filters/employees/options?condition=contract&search={new string('x', 1001)}"),
            ]);
    }

    [Fact]
    public async Task The_configuration_describes_every_condition_with_its_clauses_inputs_and_refinements()
    {
        using var client = staff[Db.Sqlite].Client(1);
        var json = (await client.CallAsync("GET /refine/filters/employees")).Body!;
        var conditions =
            json["conditions"]!.AsArray().ToDictionary(condition => (string)condition!["id"]!, condition => condition!);
        static string Outline(JsonNode? condition) => string.Join(' ', condition!["clauses"]!.AsArray().Select(clause =>
            $"{clause!["id"]}({string.Join(',', clause["inputs"]!.AsArray().Select(i => $"{i!["name"]}:{i["type"]}"))})"));

        Assert.Equal(
            ("contract", 50, "text numeric numeric boolean date date option text text"),
            ((string?)json["default_condition_id"], (
                int)json["limits"]!["criteria"]!, string.Join(' ', conditions.Values.Select(c => c["type"]))));
        Assert.Equal(
            "eq(selected:option) dne(selected:option) in(selected:options) nin(selected:options) st() nst()",
            Outline(conditions["contract"]));
        Assert.Equal(
            [
                "count_refinement eq(value1:integer) dne(value1:integer) gt(value1:integer) gte(value1:integer) "
                    + "lt(value1:integer) lte(value1:integer) btwn(value1:integer,value2:integer) "
                    + "nbtwn(value1:integer,value2:integer)",
                "date_refinement eq(date1:date) dne(date1:date) lte(date1:date) gte(date1:date) btwn(date1:date,date2:date) "
                    + "nbtwn(date1:date,date2:date) gt(days:integer,modifier:choice) exct(days:integer,modifier:choice) "
                    + "lt(days:integer,modifier:choice) st() nst()",
            ],
            conditions["events.type"]["refinements"]!.AsArray().Select(
                refinement => $"{refinement!["id"]} {Outline(refinement)}"));
    }

    [Theory, OnBoth]
    public async Task Options_are_searched_and_found_within_what_the_provider_allows(Db kind)
    {
        using var client = staff[kind].Client(1);

        Assert.Equal(
            [
                "200 {'options':[{'id':'1','display':'Aaron'}]}",
                "200 {'options':[{'id':'1','display':'Aaron'}]}",
                "200 {'options':[]}"
            ],
            [
                await client.AnswerAsync("GET /refine/filters/payroll/options?condition=manager&search=aron"),
                await client.AnswerAsync("GET /refine/filters/payroll/options?condition=manager&find=1&find=7&find=x"),
                await client.AnswerAsync("GET /refine/filters/payroll/options?condition=manager&search=Abbot%00"),
            ]);
        Assert.Equal(
            "200 {'options':[{'id':'Intern','display':'Intern'}]}",
            await client.AnswerAsync("GET /refine/filters/employees/options?condition=contract&search=INT"));
    }

    [Fact]
    public async Task Every_route_needs_the_policy_and_the_filters_leave_and_is_closed_without_a_policy()
    {
        var app = staff[Db.Sqlite];
        using HttpClient nobody = app.Client(), outsider = app.Client(3), insider = app.Client(1);
        var body = $$"""{"filter":"payroll","name":"x","blueprint":[]}""";
        string[] calls =
        [
            "GET @/filters/payroll", "GET @/filters/payroll/options?condition=manager", "POST @/blueprints", "POST @/count",
            "GET @/blueprints?filter=payroll", "GET @/filters/payroll/stored", "POST @/filters/payroll/stored",
            "GET @/filters/payroll/stored/1", "DELETE @/filters/payroll/stored/1",
        ];
        foreach (var call in calls)
        {
            Assert.Equal(
                (call, 401, 401, 403, 403),
                (
                    call,
                    await nobody.StatusAsync(call.Replace("@", "/refine"), body),
                    await nobody.StatusAsync(call.Replace("@", "/stickle/refine"), body),
                    await outsider.StatusAsync(call.Replace("@", "/refine"), body),
                    await insider.StatusAsync(call.Replace("@", "/unguarded"), body)));
        }

        Assert.Equal(
            (200, 422, 404),
            (
                await insider.StatusAsync("POST /stickle/refine/count", Body("everyone", "name st")),
                await insider.StatusAsync("POST /refine/count", Body("everyone", "name st")),
                await insider.StatusAsync("GET /refine/filters/everyone/stored")));
        Assert.StartsWith("u.", (string?)(await insider.CallAsync("POST /refine/blueprints", body)).Body!["stable_id"]);
    }

    [Fact]
    public async Task With_no_policy_Development_serves_direct_loopback_requests_alone()
    {
        await using var app = await StaffApp.StartAsync(staff[Db.Sqlite].Database, "Development");
        using HttpClient direct = app.Client(), proxied = app.Client(), renamed = app.Client();
        proxied.DefaultRequestHeaders.Add("X-Forwarded-For", "127.0.0.1");
        renamed.DefaultRequestHeaders.Host = "shop.test";
        const string Call = "GET /unguarded/filters/branches";

        Assert.Equal(
            (200, 403, 403), (await direct.StatusAsync(Call), await proxied.StatusAsync(Call), await renamed.StatusAsync(Call)));
    }

    [Fact]
    public async Task A_request_with_cookies_needs_the_antiforgery_token()
    {
        using var browser = staff[Db.Sqlite].Client();
        await browser.CallAsync("GET /sign-in/1");
        var before = (await browser.StatusAsync(
            "POST /refine/count", Seans), await browser.StatusAsync("DELETE /refine/filters/employees/stored/1"));
        var token = (await browser.CallAsync("GET /refine/antiforgery")).Body!;
        browser.DefaultRequestHeaders.Add((string)token["header"]!, (string)token["token"]!);
        var after = await browser.StatusAsync("POST /refine/count", Seans);
        await browser.CallAsync("GET /sign-in/2");

        Assert.Equal(((400, 400), 200, 400), (before, after, await browser.StatusAsync("POST /refine/count", Seans)));
    }
}

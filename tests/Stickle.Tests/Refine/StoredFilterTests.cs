using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Session;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class StoredFilterTests(Staff staff)
{
    private const string Stored = "/refine/filters/employees/stored";

    [Theory, OnBoth]
    public async Task A_user_saves_lists_replaces_and_deletes_filters_that_no_one_else_sees(Db kind)
    {
        using HttpClient owner = staff[kind].Client(4), other = staff[kind].Client(5);
        static string Body(string name, string criterion, bool replace = false) =>
            $$"""{"name":"{{name}}","replace":{{(replace ? "true" : "false")}},"blueprint":{{Visit.One(criterion)}}}""";
        var id = (string?)(await owner.CallAsync($"POST {Stored}", Body(" Remote ", "remote true"))).Body!["id"];

        Assert.Equal(
            new List<int> { 409, 422, 422, 200, 200, 422, 200, 200, 404, 404 },
            [
                await owner.StatusAsync($"POST {Stored}", Body("Remote", "remote false")),
                await owner.StatusAsync($"POST {Stored}", Body(" ", "remote false")),
                await owner.StatusAsync($"POST {Stored}", Body("Broken", "name sw")),
                await owner.StatusAsync($"POST {Stored}", Body("a'; --", "name st")),
                await owner.StatusAsync($"POST {Stored}", Body("Zed", "name st")),
                await owner.StatusAsync($"POST {Stored}", Body("One too many", "name st")),
                await owner.StatusAsync($"POST {Stored}", Body("Remote", "remote nst", replace: true)),
                await other.StatusAsync($"POST {Stored}", Body("Remote", "remote false")),
                await other.StatusAsync($"GET {Stored}/{id}"),
                await other.StatusAsync($"DELETE {Stored}/{id}"),
            ]);
        var found = (await owner.CallAsync($"GET {Stored}/{id}")).Body!;
        var names = (
            await owner.CallAsync($"GET {Stored}")).Body!["stored_filters"]!.AsArray().Select(stored => (string?)stored!["name"]);
        using var visit = staff[kind].Visit(4);

        Assert.Equal(["a'; --", "Remote", "Zed"], names);
        Assert.Equal(
            ("3 5 6", TestApp.Noon, 204, 404),
            (
                await visit.RowsAsync(Blueprint.Parse(found["blueprint"]!.ToJsonString())),
                (DateTimeOffset)found["saved_at"]!,
                await owner.StatusAsync($"DELETE {Stored}/{id}"),
                await owner.StatusAsync($"GET {Stored}/{id}")));
    }

    [Theory, OnBoth]
    public async Task A_filter_with_a_scope_of_its_own_shares_them_within_it_and_with_no_other_filter(Db kind)
    {
        StoredFilter saved;
        using (var visit = staff[kind].Visit(1))
        {
            var refined = await visit.Refiner.ApplyAsync<Employee>("payroll", Visit.One("manager st"));
            saved = await visit.Get<IStoredFilters>().SaveAsync(refined, "Managed");
        }

        async Task<IReadOnlyList<StoredFilter>> ListAsync(int viewer, string filter)
        {
            using var visit = staff[kind].Visit(viewer);
            return await visit.Get<IStoredFilters>().ListAsync(filter);
        }

        Assert.Equal([saved], await ListAsync(2, "payroll"));
        Assert.Empty((await ListAsync(7, "payroll")).Concat(await ListAsync(1, "employees")));
    }

    [Fact]
    public async Task Signed_in_users_who_cannot_be_told_apart_do_not_share_stored_filters()
    {
        using var visit = staff[Db.Sqlite].Visit();
        visit.Get<IHttpContextAccessor>().HttpContext!.User = new(new ClaimsIdentity([new Claim("tenant", "1")], "test"));

        var refusal = await Assert.ThrowsAsync<RefineException>(() => visit.Get<IStoredFilters>().ListAsync("employees"));

        Assert.Equal((403, "scope"), (refusal.StatusCode, refusal.Errors.Single().Field));
    }

    [Fact]
    public async Task No_id_is_given_for_an_input_that_nests_too_deep_to_be_read_again()
    {
        using var client = staff[Db.Sqlite].Client(1);
        Task<(int Status, System.Text.Json.Nodes.JsonNode? Body)> PostAsync(int lists) => client.CallAsync(
            "POST /refine/blueprints",
            System.Text.Json.JsonSerializer.Serialize(new
            {
                filter = "employees",
                blueprint = """[{"type":"criterion","condition_id":"remote","input":{"clause":"true","own":"""
                    + new string('[', lists) + new string(']', lists) + "}}]",
            }));

        var deepest = (string?)(await PostAsync(11)).Body!["stable_id"];

        Assert.Equal("200 [1,4]", await client.AnswerAsync($"GET /employees?filter={deepest}"));
        Assert.Equal((422, 422), ((await PostAsync(12)).Status, (await PostAsync(13)).Status));
    }

    [Theory, OnBoth]
    public async Task An_id_in_a_session_works_in_that_sessions_next_request_and_in_no_other(Db kind)
    {
        async Task<T> InSessionAsync<T>(string key, Func<Visit, Task<T>> work)
        {
            using var visit = staff[kind].Visit();
            var session = visit.Get<ISessionStore>().Create(key, TimeSpan.FromHours(1), TimeSpan.FromHours(1), () => true, false);
            visit.Get<IHttpContextAccessor>().HttpContext!.Features.Set<ISessionFeature>(
                new SessionFeature { Session = session });
            return await work(visit);
        }

        var id = await InSessionAsync(
            "mine", async visit => await (await visit.ApplyAsync("remote true")).ToStableIdAsync(Stabilizers.Session));

        Assert.Equal(
            ("1 4", "stable_id: This link to a filter is damaged, or has expired."),
            (await InSessionAsync(
                "mine", visit => visit.OpenAsync(id)), await InSessionAsync("yours", visit => visit.OpenAsync(id))));
    }
}

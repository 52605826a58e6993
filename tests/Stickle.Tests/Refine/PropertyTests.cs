using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Session;
using Stickle.Refine;
using Stickle.Tests.Recount;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class PropertyTests(Staff staff)
{
    private static readonly string[] Junk =
    [
        "null", "true", "-1", "1.5", "1e999", "99999999999", "\"\"", "\"x\"", "\"\\u0000\"", "\"\\udc00\"",
        "[]", "[[]]", "{}", "{\"\\ud800\":1}",
    ];

    [Theory, OnBoth]
    public async Task Random_blueprints_match_what_they_mean_in_memory_and_come_back_from_every_stabilizer(Db kind)
    {
        using var visit = staff[kind].Visit(RandomStaff.Viewer);
        var session = visit.Get<ISessionStore>().Create("viewer", TimeSpan.FromHours(1), TimeSpan.FromHours(1), () => true, true);
        visit.Get<IHttpContextAccessor>().HttpContext!.Features.Set<ISessionFeature>(new SessionFeature { Session = session });
        var (employees, telling) = (RandomStaff.Employees(kind), 0);
        for (var seed = 0; seed < 100; seed++)
        {
            var builder = new BlueprintBuilder();
            var expected = employees.Where(RandomStaff.Compose(new(seed), builder, levels: 2)).Select(e => e.Id).ToList();
            var blueprint = builder.Build();
            var refined = await visit.ApplyAsync(blueprint);
            Assert.Equal((seed, string.Join(' ', expected)), (seed, await Visit.OutcomeAsync(refined)));
            telling += expected.Count is > 0 and < 60 ? 1 : 0;

            foreach (var stabilizer in visit.Get<IEnumerable<IStabilizer>>().Select(stabilizer => stabilizer.Name))
            {
                var id = await refined.ToStableIdAsync(stabilizer);
                var opened = await visit.Refiner.FromStableIdAsync<Employee>("employees", id);
                Assert.Equal(
                    (blueprint, id, id), (opened.Blueprint, await opened.ToStableIdAsync(stabilizer), Uri.EscapeDataString(id)));
            }
        }

        Assert.InRange(telling, 70, 100);
    }

    [Theory, OnBoth]
    public async Task A_damaged_id_is_always_refused_with_a_reason(Db kind)
    {
        using var visit = staff[kind].Visit(RandomStaff.Viewer);
        using var client = staff[kind].Client(RandomStaff.Viewer);
        for (var seed = 0; seed < 200; seed++)
        {
            var (random, builder) = (new Random(seed), new BlueprintBuilder());
            RandomStaff.Compose(random, builder, levels: 0);
            var id = await (await visit.ApplyAsync(builder.Build())).ToStableIdAsync(
                random.Pick("UrlEncoded", "UrlEncoded", "Database", "Cache"));
            var at = random.Next(1, id.Length);
            var damaged = random.Pick(
                id[..at],
                id.Remove(at, 1),
                id.Insert(at, random.Pick("A", "-", "%", "é", "\0", "..")),
                id[..at] + (id[at] == 'B' ? 'C' : 'B') + id[(at + 1)..]);

            using var response = await client.GetAsync($"/refine/blueprints?stable_id={Uri.EscapeDataString(damaged)}");
            Assert.Equal(
                (seed, HttpStatusCode.UnprocessableEntity, "This link to a filter is damaged, or has expired."),
                (seed, response.StatusCode, await ReasonAsync(response)));
        }
    }

    [Theory, OnBoth]
    public async Task A_mangled_blueprint_is_refused_with_a_reason_unless_it_is_still_one(Db kind)
    {
        using var client = staff[kind].Client(RandomStaff.Viewer);
        var refused = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var (random, builder) = (new Random(seed), new BlueprintBuilder());
            RandomStaff.Compose(random, builder, levels: 0);
            var body = JsonNode.Parse($$"""{"filter":"employees","blueprint":{{builder.Build()}}}""")!;
            var cut = random.OneIn(5);
            random.Pick([.. Within(body)]).ReplaceWith("JUNK");
            var text = body.ToJsonString().Replace("\"JUNK\"", random.Pick(Junk));

            using var content =
                new StringContent(cut ? text[..random.Next(text.Length)] : text, Encoding.UTF8, "application/json");
            using var response = await client.PostAsync(seed % 4 == 0 ? "/refine/count" : "/refine/blueprints", content);
            if (cut || response.StatusCode != HttpStatusCode.OK)
            {
                Assert.True(response.StatusCode == HttpStatusCode.UnprocessableEntity, $"{response.StatusCode} for {text}");
                Assert.NotEmpty(await ReasonAsync(response));
                refused++;
            }
        }

        Assert.InRange(refused, 200, 300);
    }

    private static IEnumerable<JsonNode> Within(JsonNode node) =>
        (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [])
        .SelectMany(child => Within(child!).Prepend(child!));

    private static async Task<string> ReasonAsync(HttpResponseMessage response) =>
        (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["errors"]![0]!["message"]!;
}

using System.Text.Json.Serialization;

namespace Stickle.Hybridly.Tests;

public class PartialReloadTests
{
    [Fact]
    public async Task A_reload_gets_what_it_asks_for_and_nothing_else_is_computed()
    {
        var computed = new List<string>();
        await using var site = await Site.StartAsync(app => app
            .MapHybridly("", options => options.Share(_ => new { me = new { id = 1, theme = 2 } }).Persist("me.id"))
            .MapGet("/", () => Hybrid.View("home", new
            {
                query = Enumerable.Range(0, 1).Select(_ => Compute("query")),
                user = new
                {
                    name = "Ada",
                    posts = Hybrid.Lazy(() => Compute("posts")),
                    stats = Hybrid.Deferred(
                        () => Task.FromResult(new Dictionary<string, int> { ["a"] = Compute("stats"), ["A"] = 2 })),
                },
                extra = Hybrid.Partial(() => Compute("extra")),
            })));

        await CheckAsync(
            null, null, "query posts", "'query': [1], 'user': { 'name': 'Ada', 'posts': 1 }, 'flash': {}", "['user.stats']");
        await CheckAsync(
            "[]", null, "query posts", "'query': [1], 'user': { 'name': 'Ada', 'posts': 1 }, 'flash': {}", "['user.stats']");
        await CheckAsync("['extra']", null, "extra", "'extra': 1");
        await CheckAsync("['user.name', 'use', 'nothing.here']", null, "", "'user': { 'name': 'Ada' }");
        await CheckAsync("['user.stats.a']", null, "stats", "'user': { 'stats': { 'a': 1 } }");
        await CheckAsync("['user']", "['user.posts']", "stats", "'user': { 'name': 'Ada', 'stats': { 'a': 1, 'A': 2 } }");
        await CheckAsync(null, "['user.posts', 'me']", "query", "'query': [1], 'user': { 'name': 'Ada' }");

        var elsewhere = await site.Visit().GetAsync("", "x-hybrid-partial-component: other", "x-hybrid-only-data: [\"extra\"]");
        Assert.Equal(["query", "user", "me", "errors", "flash"], elsewhere.Properties.AsObject().Select(member => member.Key));
        foreach (var bad in new[] { "user", "[1]", "[null]", "null", $"[{string.Join(',', Enumerable.Repeat("\"a\"", 257))}]" })
        {
            Assert.Equal(400, (await site.Visit().GetAsync("", $"x-hybrid-only-data: {bad}")).Status);
        }

        int Compute(string name)
        {
            computed.Add(name);
            return 1;
        }

        async Task CheckAsync(string? only, string? except, string ran, string properties, string deferred = "[]")
        {
            computed.Clear();
            var answer = await site.Visit().GetAsync(
                "",
                "x-hybrid-partial-component: home",
                $"x-hybrid-only-data: {only?.Replace('\'', '"')}",
                $"x-hybrid-except-data: {except?.Replace('\'', '"')}");
            var me = deferred == "[]" ? "{ 'id': 1 }" : "{ 'id': 1, 'theme': 2 }";
            answer.Properties.Is($"{{ {properties}, 'me': {me}, 'errors': {{}} }}");
            answer.Payload["view"]!["deferred"].Is(deferred);
            Assert.Equal(ran, string.Join(' ', computed));
        }
    }

    [Fact]
    public async Task A_view_model_is_written_as_the_serialiser_would_and_a_view_can_persist_a_property()
    {
        await using var site = await Site.StartAsync(app => app.MapHybridly()
            .MapGet(
                "/", () => Hybrid.View("home", new Model(new Secretive(), [new(Hybrid.Deferred(() => 5))])).Persist("renamed")));

        var whole = await site.Visit().GetAsync("");
        var part = await site.Visit().GetAsync("", "x-hybrid-partial-component: home", "x-hybrid-only-data: [\"person.secret\"]");

        whole.Properties.Is("{ 'person': { 'name': 'Ada' }, 'rows': [{ 'count': 5 }], 'renamed': 1, 'errors': {}, 'flash': {} }");
        part.Properties.Is("{ 'person': {}, 'renamed': 1, 'errors': {} }");
    }

    private record Person(string Name = "Ada");

    private sealed record Secretive(string Secret = "Not of the declared type") : Person;

    private sealed record Row(OptionalProperty<int> Count);

    private sealed record Model(
        Person Person,
        Row[] Rows,
        [property: JsonPropertyName("renamed")] int Number = 1,
        [property: JsonIgnore] int Ignored = 2,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Absent = null);
}

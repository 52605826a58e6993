using System.Text;
using System.Text.Json;

namespace Stickle.Hybridly.Tests;

[Collection(nameof(Shop))]
public class TableActionTests(Shop shop)
{
    /// <summary>
    /// Ten items, of which 1 to 3 are pies; one that is deleted, one outside the table's query, and another tenant's.
    /// </summary>
    private static IEnumerable<Item> Items => Enumerable.Range(1, 13).Select(id => new Item
    {
        Id = id,
        Name = id is <= 3 or > 10 ? "Pie" : "Tart",
        Deleted = id == 11,
        Listed = id != 12,
        Tenant = id == 13 ? "theirs" : "ours",
    });

    [Theory, OnBoth]
    public async Task An_action_reaches_only_selected_records_within_the_base_query_and_the_filters(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, app => Map(app, _ => { }));
        var visitor = await site.VisitAsync("admin");
        const string Pies = "?shop-filters[name]=pie";
        (string Query, string Body, int Status, string Changed)[] cases =
        [
            (Pies, "'action': 'records', 'all': true, 'except': []", 303, "1 2 3"),
            (Pies, "'action': 'query', 'all': true, 'except': []", 303, "1 2 3"),
            ("", "'action': 'query', 'all': true, 'except': [], 'shop-filters': { 'name': 'pie' }", 303, "1 2 3"),
            ("", "'action': 'query', 'all': true, 'except': [], 'shop-filters': { 'withdrawn': 'pie' }", 409, ""),
            (Pies, "'action': 'query', 'all': true, 'except': ['2', 13], 'only': ['9']", 303, "1 3"),
            ("", "'action': 'records', 'all': true, 'except': []", 303, "1 2 3 4 5 6 7 8 9 10"),
            (Pies, "'action': 'records', 'all': false, 'only': ['1', 1, 9]", 303, "1"),
            ("", "'action': 'query', 'all': false, 'only': []", 303, ""),
            ("?shop-filters[trashed]=all", "'action': 'query', 'all': true, 'except': []", 303, ""),
            ("?shop-filters[trashed]=only", "'action': 'query', 'all': false, 'only': [11]", 303, "11"),
            ("?shop-filters[trashed]=with", "'action': 'query', 'all': false, 'only': [1, 13]", 404, ""),
            ("", "'action': 'records', 'all': false, 'only': [1, 12]", 404, ""),
            ("", "'action': 'query', 'all': true, 'except': ['x']", 404, ""),
            ("", "'action': 'one', 'recordId': '4'", 303, "4"),
            ("", "'action': 'one', 'recordId': 13", 404, ""),
            ("", "'action': 'one', 'recordId': 12", 404, ""),
            (Pies, "'action': 'one', 'recordId': 4", 404, ""),
            ("", "'action': 'hidden', 'recordId': 4", 403, ""),
            ("", "'action': 'records', 'recordId': 4", 403, ""),
            ("", "'action': 'one', 'recordId': null", 400, ""),
            ("", "'action': 'one', 'recordId': '\\ud800'", 400, ""),
            ("", "'action': 'query', 'all': true", 400, ""),
            ("", $"'action': 'query', 'all': false, 'only': [{string.Join(',', new int[10_001])}]", 400, ""),
        ];

        await using var db = shop.Open(kind);
        foreach (var (query, body, status, changed) in cases)
        {
            var answer = await RunAsync(visitor, await TableAsync(visitor, query), body);

            var stocked = db.Items.IgnoreQueryFilters().Where(item => item.Stock != null);
            var ids = await stocked.OrderBy(item => item.Id).Select(item => item.Id).ToListAsync();
            Assert.Equal((query + body, status, changed), (query + body, answer.Status, string.Join(' ', ids)));
            await stocked.ExecuteUpdateAsync(set => set.SetProperty(item => item.Stock, (int?)null));
        }
    }

    [Theory, OnBoth]
    public async Task An_action_needs_the_right_to_its_page_to_change_things_and_to_itself(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, app => Map(
            app, options => options.AuthorizeTableActions = http => Task.FromResult(http.User.Identity!.Name != "reader")));
        var table = await TableAsync(await site.VisitAsync("admin"), "");

        await CheckAsync("admin", "['one', 'admin', 'show']", 303, 303);
        await CheckAsync("editor", "['one', 'show']", 303, 403);
        await CheckAsync("reader", "[]", 403, 403);
        await CheckAsync("outsider", null, 403, 403);

        async Task CheckAsync(string user, string? actions, int plain, int guarded)
        {
            var visitor = await site.VisitAsync(user);
            await visitor.LoadAsync("open");
            if (actions is not null)
            {
                (await TableAsync(visitor, ""))["inlineActions"].Pluck("name").Is(actions);
            }

            Assert.Equal(plain, (await RunAsync(visitor, table, "'action': 'one', 'recordId': 1")).Status);
            Assert.Equal(guarded, (await RunAsync(visitor, table, "'action': 'admin', 'recordId': 1")).Status);
        }
    }

    [Theory, OnBoth]
    public async Task An_action_goes_back_unless_it_has_a_response_of_its_own(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, app => Map(app, _ => { }));
        var visitor = await site.VisitAsync("admin");
        var table = await TableAsync(visitor, "");

        var back = await RunAsync(visitor, table, "'action': 'one', 'recordId': 1");
        var shown = await RunAsync(visitor, table, "'action': 'show', 'recordId': 4, 'note': 'Posted'");

        Assert.Equal((303, "/app/items"), back.Redirect);
        shown.Payload["view"]!["component"].Is("'items'");
        shown.Payload["dialog"]!["properties"].Is("{ 'name': 'Tart', 'note': 'Posted', 'count': 11 }");
    }

    [Theory, OnBoth]
    public async Task With_actions_turned_off_none_is_sent_and_there_is_no_endpoint(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, app => Map(app, options => options.EnableTableActions = false));
        var visitor = await site.VisitAsync("admin");

        var table = await TableAsync(visitor, "");

        Assert.Equal(("[]", "[]"), (table["inlineActions"]!.ToJsonString(), table["bulkActions"]!.ToJsonString()));
        var answer = await RunAsync(visitor, table, "'action': 'one', 'recordId': 1");
        Assert.Equal((404, ""), (answer.Status, answer.Text));
    }

    [Fact]
    public async Task An_action_does_not_run_on_a_table_that_has_taken_the_place_of_its_own()
    {
        List<string> scopes = ["first tab", "second tab"], ran = [];
        await using var site = await Site.StartAsync(app => app.MapHybridly().MapGet("/items", () => Hybrid.View("items", new
        {
            tabs = scopes.ConvertAll(scope => new
            {
                table = new DeclaredTable(Items.AsQueryable(), table =>
                {
                    table.Scope = scope;
                    table.BulkAction("close", _ =>
                    {
                        scopes.Remove(scope);
                        ran.Add(scope);
                        return Task.CompletedTask;
                    });
                }),
            }),
        })));
        var visitor = site.Visit();
        var first = await TableAsync(visitor, "");

        var once = await RunAsync(visitor, first, "'action': 'close', 'all': true, 'except': []");
        var again = await RunAsync(visitor, first, "'action': 'close', 'all': true, 'except': []");

        Assert.Equal((303, 403, "first tab"), (once.Status, again.Status, string.Join(',', ran)));
    }

    private static async Task<JsonNode> TableAsync(Visitor visitor, string query) =>
        (await visitor.GetAsync("items" + query)).Properties["tabs"]![0]!["table"]!;

    private static Task<Answer> RunAsync(Visitor visitor, JsonNode table, string body)
    {
        var type = body.Contains("recordId", StringComparison.Ordinal) ? "action:inline" : "action:bulk";
        var json = $"{{ 'type': '{type}', 'tableId': {JsonSerializer.Serialize(table["id"])}, {body} }}".Replace('\'', '"');
        return visitor.PostAsync(
            "_hybridly/actions", new StringContent(json, Encoding.UTF8, "application/json"), "Referer: /app/items");
    }

    private static void Map(WebApplication app, Action<HybridlyOptions> configure)
    {
        var pages = app.MapHybridly("", configure);
        pages.MapGet("/open", () => Hybrid.View("open"));
        pages.MapGet("/items", (ShopDb db) => Hybrid.View("items", new { tabs = new[] { new { table = Table(db) } } }))
            .RequireAuthorization(policy => policy.RequireAssertion(context => context.User.Identity?.Name != "outsider"));
    }

    private static DeclaredTable Table(ShopDb db)
    {
        DeclaredTable? declared = null;
        return declared = new(db.Items.Where(item => item.Listed == true), table =>
        {
            (table.Scope, table.PerPage) = ("shop", 2);
            table.Refiners.Similar(item => item.Name);
            table.Refiners.Trashed(item => item.Deleted, "Deleted");
            table.BulkAction("records", StockAsync);
            table.BulkQueryAction("query", query => query.ExecuteUpdateAsync(set => set.SetProperty(item => item.Stock, 1)));
            table.InlineAction("one", item => StockAsync([item]));
            table.InlineAction("hidden", item => StockAsync([item])).Hidden();
            table.InlineAction("admin", item => StockAsync([item])).RequireAuthorization("admin");
            table.InlineAction("show", item => Task.FromResult(Hybrid
                .View(
                    "item", new { item.Name, note = declared!.Posted("note"), count = Hybrid.Lazy(() => db.Items.CountAsync()) })
                .AsDialog("~/open")));
        });

        Task StockAsync(IReadOnlyList<Item> items)
        {
            items.ToList().ForEach(item => item.Stock = 1);
            return db.SaveChangesAsync();
        }
    }
}

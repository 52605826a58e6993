namespace Stickle.Hybridly.Tests;

[Collection(nameof(Shop))]
public class TableTests(Shop shop)
{
    private static Item[] Items =>
        [new() { Id = 1, Name = "Pie", Stock = 4, Price = 12.34m }, new() { Id = 2, Name = "Tart", Price = 1 }];

    [Theory, OnBoth]
    public async Task A_table_sends_its_columns_and_nothing_of_a_hidden_one(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, app => app.MapHybridly().MapGet("/", (ShopDb db) =>
            Hybrid.View("items", new
            {
                items = new DeclaredTable(db.Items, table =>
                {
                    table.PerPage = 1;
                    table.Column(item => item.Id).Hidden();
                    table.Column(item => item.Price).Hidden();
                    table.Column(
                        item => item.Name).Label("Title").Transform(item => item.Name + "!").Extra(item => new { item.Stock });
                    table.Column("inStock", item => item.Stock > 0).Metadata(new { Align = "end" });
                    table.Refiners.Exact(item => item.Price).As("cost");
                    table.Refiners.Sort(item => item.Price);
                    table.Column("added_at", item => item.AddedAt).Hidden();
                    table.Refiners.Sort(item => item.AddedAt);
                }),
            })));

        var table = (await site.Visit().GetAsync("?sort=price&filters[cost]=1")).Properties["items"]!.AsObject();

        table["paginator"]!["meta"]!["total"].Is("2");
        table.Remove("paginator");
        table.Remove("id");
        table.Is("""
            { 'endpoint': 'hybridly.action', 'keyName': 'id', 'scope': null, 'inlineActions': [], 'bulkActions': [],
              'columns': [{ 'name': 'name', 'label': 'Title', 'metadata': {}, 'type': 'text' },
                          { 'name': 'inStock', 'label': 'In stock', 'metadata': { 'align': 'end' }, 'type': 'text' }],
              'records': [{ 'name': { 'value': 'Pie!', 'extra': { 'stock': 4 } },
                            'inStock': { 'value': true, 'extra': {} }, '__hybridId': '0' }],
              'refinements': { 'filters': [], 'sorts': [], 'scope': null, 'keys': { 'sorts': 'sort', 'filters': 'filters' } } }
            """);
    }

    [Theory, OnBoth]
    public async Task Data_objects_are_the_records_and_a_hook_has_the_last_word(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, app => app.MapHybridly()
            .MapGet("/", (ShopDb db) => Hybrid.View("items", new { items = new DataTable(db), generated = new ItemsTable(db) })));

        var properties = (await site.Visit().GetAsync("?data-page=2&sort=-id")).Properties;

        properties["items"]!["records"].Is("""
            [{ 'name': { 'value': 'T…', 'extra': {} }, 'stock': { 'value': null, 'extra': { 'soldOut': true } },
               '__hybridId': 'Tart' }]
            """);
        Assert.Null(properties["items"]!["paginator"]!["meta"]!["total"]);
        properties["generated"]!["records"].Pluck("__hybridId").Is("['2', '1']");
    }

    [Fact]
    public async Task A_table_may_be_over_a_list_and_is_not_read_when_a_reload_leaves_it_out()
    {
        var defined = 0;
        await using var site = await Site.StartAsync(app => app.MapHybridly().MapGet("/", () => Hybrid.View("items", new
        {
            other = 1,
            items = new DeclaredTable(Items.Append(new() { Id = 3 }).AsQueryable(), table =>
            {
                defined++;
                table.Refiners.Similar(item => item.Name);
                table.Refiners.Sort(item => item.Name);
            }),
        })));

        await site.Visit().GetAsync("", "x-hybrid-partial-component: items", "x-hybrid-only-data: [\"other\"]");

        Assert.Equal(0, defined);
        (await site.Visit().GetAsync("?sort=-name")).Properties["items"]!["records"].Pluck("__hybridId").Is("['2', '1', '3']");
        (await site.Visit().GetAsync("?filters[name]=ART")).Properties["items"]!["records"].Pluck("__hybridId").Is("['2']");
    }

    private sealed record ItemData(string Name, int? Stock, decimal Price);

    [Pagination(PaginationKind.Simple)]
    private sealed class DataTable(ShopDb db) : HybridTable<Item, ItemData>
    {
        protected override IQueryable<Item> Query() => db.Items;

        protected override ItemData ToData(Item record) => new(record.Name![0] + "…", record.Stock, record.Price);

        protected override void Define(TableBuilder<Item> table)
        {
            (table.Scope, table.PerPage) = ("data", 1);
            table.Key(item => item.Name);
            table.Column(item => item.Name);
            table.Column(item => item.Price).Hidden();
        }

        protected override Task TransformAsync(IReadOnlyList<(Item Record, JsonObject Row)> rows)
        {
            foreach (var (item, row) in rows)
            {
                row["stock"]!["extra"]!["soldOut"] = item.Stock is null or 0;
            }

            return Task.CompletedTask;
        }
    }
}

public sealed class DeclaredTable(IQueryable<Item> query, Action<TableBuilder<Item>> define) : HybridTable<Item>
{
    public string Posted(string name) => ActionData.GetProperty(name).ToString();

    protected override IQueryable<Item> Query() => query;

    protected override void Define(TableBuilder<Item> table) => define(table);
}

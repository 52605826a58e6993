namespace Stickle.Hybridly.Tests;

[Collection(nameof(Shop))]
public class BaseOrderTests(Shop shop)
{
    private static readonly Dictionary<string, Func<IQueryable<Item>, IQueryable<Row>>> Queries = new()
    {
        ["last"] = items => items.Select(item => new Row { Id = item.Id, Stock = item.Stock }).OrderByDescending(row => row.Stock),
        ["selected"] = items => Sorted(items).Select(item => new Row { Id = item.Id, Stock = item.Stock }),
        ["left-out"] = items => Sorted(items).Select(item => new Row { Id = item.Id }).Where(row => row.Id > 0).TagWith("Rows"),
        ["twice"] = items => Sorted(items).Select(item => new { Key = item.Id }).Take(9).Select(row => new Row { Id = row.Key }),
        ["joined"] = items => Sorted(items)
            .SelectMany(item => items.Where(other => other.Id == item.Id).DefaultIfEmpty(), (item, other) => new { item, other })
            .Where(pair => pair.other != null).Select(pair => new Row { Id = pair.item.Id }),
        ["lost"] = items => Sorted(items).Join(items, item => item.Id, other => other.Id, (_, other) => new Row { Id = other.Id }),
    };

    private static Item[] Items =>
        [.. new int?[] { 2, null, 7, 2, -1, 9 }.Select((stock, index) => new Item { Id = index + 1, Stock = stock })];

    [Theory, OnBoth]
    public async Task The_order_of_a_base_query_outlasts_its_filters_projections_and_joins(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, Map);
        var visitor = site.Visit();

        foreach (var url in Queries.Keys.SkipLast(1).SelectMany(
            name => new[] { $"{name}/cursor", $"{name}/numbered", $"{name}/numbered?list=true" }))
        {
            Assert.Equal((url, "6 3 4 1 5 2"), (url, await visitor.WalkAsync(url)));
        }

        Assert.Equal("3 1 2", await visitor.WalkAsync("left-out/cursor?filters[id][]=1&filters[id][]=2&filters[id][]=3"));
        Assert.Equal("1 2 3 4 5 6", await visitor.WalkAsync("left-out/cursor?sort=id"));
        Assert.Contains("Call OrderBy last", (await visitor.GetAsync("lost/numbered")).Text);
    }

    private static IQueryable<Item> Sorted(IQueryable<Item> items) =>
        items.OrderByDescending(item => item.Stock).Where(item => !item.Deleted);

    private static void Map(WebApplication app) => app.MapHybridly().MapGet(
        "/{name}/{pages}", async (string name, string pages, bool? list, ShopDb db, HttpRequest request) =>
        {
            var refined = Queries[name](list == true ? Items.AsQueryable() : db.Items).Refine(request, refiners =>
            {
                refiners.Exact(row => row.Id);
                refiners.Sort(row => row.Id);
            });
            object page = pages == "cursor"
                ? (await refined.CursorPaginateAsync(row => row.Id, 3)).Select(row => row.Id)
                : (await refined.PaginateAsync(row => row.Id, 3)).Select(row => row.Id);
            return Hybrid.View("rows", new { page });
        });

    private sealed class Row
    {
        public int Id { get; init; }

        public int? Stock { get; init; }
    }
}

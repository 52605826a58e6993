namespace Stickle.Hybridly.Tests;

[Collection(nameof(Shop))]
public class RefiningTests(Shop shop)
{
    private static Item[] Items =>
    [
        new() { Id = 1, Name = "Éclair", Stock = 5, Price = 10, Condition = Condition.BrandNew, Listed = true },
        new() { Id = 2, Name = "apple pie", Stock = 2, Price = 9.5m, Condition = Condition.Used, Listed = false },
        new() { Id = 3, Name = "Pie (100%_\\)", Price = 100, AddedAt = new(2026, 1, 2, 3, 0, 0, DateTimeKind.Utc) },
        new() { Id = 4, Name = "ΟΔΟΣ 𐐀 pie\n", Stock = 5 },
        new() { Id = 5 },
        new() { Id = 6, Name = "Old pie", Deleted = true },
        new() { Id = 7, Name = "Their pie", Tenant = "theirs" },
        new() { Id = 8, Name = "Their old pie", Tenant = "theirs", Deleted = true },
    ];

    [Theory, OnBoth]
    public async Task Only_declared_refiners_apply_and_with_the_same_results_on_each_database(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, Map);
        (string Query, string Ids)[] cases =
        [
            ("", "1 2 3 4 5"), ("filters[id]=1&filters[tenant]=theirs&sort=-id&filters[stock]=", "1 2 3 4 5"),
            ("filters[stock]=5", "1 4"), ("filters[stock][]=5&filters[stock][]=2", "1 2 4"), ("filters[stock][0]=2", "2"),
            ("filters[condition]=brandNew", "1"), ("filters[listed]=0", "2"), ("filters[listed]=true", "1"),
            ("filters[condition]=brand-new", "1"), ("filters[condition]=1", "2"), ("filters[condition]=-1", ""),
            ("filters[price]=9.50", "2"), ("filters[addedAt]=2026-01-02T05:00:00%2B02:00", "3"),
            ("filters[is]=apple pie", "2"), ("filters[is]=Apple pie", ""),
            ("filters[name]=PIE", "2 3 4"), ("filters[begins]=pie", "3"), ("filters[ends]=PIE", "2"),
            ("filters[name]=éCL", "1"), ("filters[name]=ecl", ""), ("filters[name]=οδος 𐐨", "4"),
            ("filters[name]=%25", "3"), ("filters[name]=_", "3"), ("filters[ends]=%25_%5C)", "3"), ("filters[name]=.*", ""),
            ("filters[name]=' OR 1=1 --", ""), ("filters[name]=[a-z]{1}|^$%2B?", ""),
            ("filters[trashed]=with", "1 2 3 4 5 6"), ("filters[trashed]=only", "6"),
            ("filters[above]=2", "1 4"), ("filters[between][]=1&filters[between][]=4", "2"), ("even=1", "2 4"),
            ("filters[name]=pie&filters[stock]=5", "4"),
            ("sort=name", "2 3 1 4 5"), (
                "sort=-name", "4 1 3 2 5"), ("sort=quantity", "2 1 4 3 5"), ("sort=-quantity", "4 1 2 5 3"),
            ("sort=stock", "1 2 3 4 5"), (
                "sort=-price", "3 1 2 5 4"), ("sort=length", "1 2 4 3 5"), ("sort=-length", "3 4 2 1 5"),
        ];

        foreach (var (query, ids) in cases)
        {
            Assert.Equal((query, ids), (query, Ids(await site.Visit().GetAsync($"items?{query}"))));
        }
    }

    [Theory, OnBoth]
    public async Task A_value_that_cannot_be_read_matches_nothing_and_the_filter_says_why(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items, Map);
        (string Query, string Error)[] cases =
        [
            ("filters[stock]=many", "\"many\" is not a valid Int32."),
            ("filters[stock]=99999999999", "\"99999999999\" is not a valid Int32."),
            ("filters[condition]=broken", "\"broken\" is not a valid Condition."),
            ("filters[trashed]=all", "The value must be \"with\" or \"only\"."),
            ("filters[name][]=a&filters[name][]=b", "This filter takes one value."),
            ("filters[name]=%00", "A value has up to 500 characters, none of them NUL."),
            ("filters[name]=" + new string('a', 501), "A value has up to 500 characters, none of them NUL."),
            (string.Concat(Enumerable.Repeat("filters[stock][]=1&", 101)), "A filter takes up to 100 values."),
        ];

        foreach (var (query, error) in cases)
        {
            var answer = await site.Visit().GetAsync($"items?{query}");
            var errors = answer.Properties["refinements"]!["filters"]!.AsArray().Select(filter => (string?)filter!["error"]);
            Assert.Equal(("", error), (Ids(answer), string.Concat(errors)));
        }
    }

    [Theory, OnBoth]
    public async Task Defaults_apply_until_the_request_says_otherwise_and_the_client_is_told_the_state(Db kind)
    {
        await using var site =
            await shop.StartAsync(kind, Items, app => app.MapHybridly().MapGet("/", (ShopDb db, HttpRequest request) =>
        {
            var refined = db.Items.Refine(request, scope: "shop", declare: refiners =>
            {
                refiners.Exact(item => item.Stock).As("inStock").Default("5").Metadata(new { Unit = "box" });
                refiners.Sort(item => item.Id).Label("Number").Default(SortDirection.Descending);
                refiners.Sort(item => item.Name);
            });
            return Hybrid.View("items", new { ids = refined.Query.Select(item => item.Id), refined.Refinements });
        }));

        var (plain, asked) =
            (await site.Visit().GetAsync("?sort=id"), await site.Visit().GetAsync("?shop-filters[inStock]=2&shop-sort=-name"));

        plain.Properties["ids"].Is("[4, 1]");
        plain.Properties["refinements"].Is("""
            { 'scope': 'shop', 'keys': { 'sorts': 'shop-sort', 'filters': 'shop-filters' },
              'filters': [{ 'name': 'inStock', 'label': 'In stock', 'metadata': { 'unit': 'box' }, 'type': 'exact',
                            'is_active': true, 'value': '5', 'default': '5', 'hidden': false, 'error': null }],
              'sorts': [{ 'name': 'id', 'label': 'Number', 'metadata': {}, 'is_active': true, 'direction': 'desc',
                          'default': 'desc', 'asc': 'id', 'desc': '-id', 'next': 'id', 'hidden': false },
                        { 'name': 'name', 'label': 'Name', 'metadata': {}, 'is_active': false, 'direction': null, 'default': null,
                          'asc': 'name', 'desc': '-name', 'next': 'name', 'hidden': false }] }
            """);
        asked.Properties["ids"].Is("[2]");
        asked.Properties["refinements"]!["sorts"].Pluck("next").Is("['id', null]");
    }

    private static string Ids(Answer answer) => string.Join(' ', answer.Properties["page"]!["data"]!.AsArray());

    private static void Map(WebApplication app) => app.MapHybridly().MapGet("/items", async (ShopDb db, HttpRequest request) =>
    {
        var refined = db.Items.Refine(request, refiners =>
        {
            refiners.Exact(item => item.Stock);
            refiners.Exact(item => item.Condition);
            refiners.Exact(item => item.Listed);
            refiners.Exact(item => item.Price);
            refiners.Exact(item => item.AddedAt);
            refiners.Exact(item => item.Name).As("is");
            refiners.Similar(item => item.Name);
            refiners.Similar(item => item.Name, Similarity.BeginsWith).As("begins");
            refiners.Similar(item => item.Name, Similarity.EndsWith).As("ends");
            refiners.Trashed(item => item.Deleted, queryFilter: "Deleted");
            refiners.Callback<int>("above", (query, least) => query.Where(item => item.Stock > least));
            refiners.Callback<int[]>(
                "between", (query, ends) => query.Where(item => item.Stock > ends[0] && item.Stock < ends[1]));
            refiners.Add(new EvenIds());
            refiners.Sort(item => item.Name);
            refiners.Sort(item => item.Price);
            refiners.Sort(item => item.Stock).As("quantity");
            refiners.Sort("length", (query, direction) => direction == SortDirection.Ascending
                ? query.OrderBy(item => item.Name == null).ThenBy(item => (item.Name ?? "").Length)
                : query.OrderByDescending(item => (item.Name ?? "").Length));
        });
        return Hybrid.View(
            "items", new { page = (await refined.PaginateAsync(item => item.Id)).Select(item => item.Id), refined.Refinements });
    });

    private sealed class EvenIds : IRefiner<Item>
    {
        public IQueryable<Item> Refine(IQueryable<Item> query, IQueryCollection parameters) =>
            parameters.ContainsKey("even") ? query.Where(item => item.Id % 2 == 0) : query;
    }
}

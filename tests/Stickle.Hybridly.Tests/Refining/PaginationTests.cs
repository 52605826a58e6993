namespace Stickle.Hybridly.Tests;

[Collection(nameof(Shop))]
public class PaginationTests(Shop shop)
{
    private static readonly string?[] Names = [null, "", "a", "A", "b", "Z", "é", "É", "a b", "_"];

    [Theory, OnBoth]
    public async Task Cursors_visit_each_row_once_in_both_directions_whatever_the_ties_and_nulls(Db kind)
    {
        var items = Items(23);
        await using var site = await shop.StartAsync(kind, items, Map);
        var visitor = site.Visit();
        var sorts = new Dictionary<string, Func<Item, IComparable?>>
        {
            ["stock"] = item => item.Stock,
            ["-stock"] = item => item.Stock,
            ["name"] = Folded,
            ["-name"] = Folded,
            ["price"] = item => item.Price,
            ["-condition"] = item => item.Condition,
            ["listed"] = item => item.Listed,
            ["-addedAt"] = item => item.AddedAt,
            ["code"] = item => item.Code,
        };

        foreach (var (sort, value) in sorts)
        {
            var nullsLast = items.OrderBy(item => value(item) is null);
            var expected = sort[0] == '-'
                ? nullsLast.ThenByDescending(value).ThenByDescending(item => item.Id)
                : nullsLast.ThenBy(value).ThenBy(item => item.Id);
            var pages = expected.Select(item => item.Id).Chunk(5).Select(ids => $"{sort}: {string.Join(' ', ids)}").ToList();

            var (forwards, last) = await WalkAsync($"cursor?sort={sort}", "next_page_url");
            var (backwards, _) = await WalkAsync(last, "prev_page_url");

            Assert.Equal(pages, forwards.Select(ids => $"{sort}: {ids}"));
            Assert.Equal(pages, Enumerable.Reverse(backwards).Select(ids => $"{sort}: {ids}"));
        }

        // The hexadecimal of the text, which orders by code point.
        static string? Folded(Item item) => item.Name is null ? null : string.Concat(
            item.Name.Select(c => $"{(int)(char.IsAscii(c) ? char.ToLowerInvariant(c) : c):D5}"));

        async Task<(List<string>, string)> WalkAsync(string url, string link)
        {
            for (List<string> seen = []; ;)
            {
                var page = (await visitor.GetAsync(url)).Properties["page"]!;
                seen.Add(string.Join(' ', page["data"]!.AsArray()));
                if ((string?)page["meta"]![link] is not { } next || seen.Count > 10)
                {
                    return (seen, url);
                }

                url = next;
            }
        }
    }

    [Theory, OnBoth]
    public async Task A_cursor_outlasts_its_row_but_not_a_change_of_sort(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items(12), Map);
        var cursor = (await PageAsync("cursor"))["meta"]!["next_cursor"];
        await using var db = shop.Open(kind);
        await db.Items.Where(item => item.Id == 2 || item.Id == 5).ExecuteDeleteAsync();

        (await PageAsync($"cursor?cursor={cursor}"))["data"].Is("[6, 7, 8, 9, 10]");
        (await PageAsync($"cursor?cursor={cursor}&sort=-id"))["data"].Is("[12, 11, 10, 9, 8]");
        (await PageAsync("cursor?cursor=not*one"))["data"].Is("[1, 3, 4, 6, 7]");

        async Task<JsonNode> PageAsync(string url) => (await site.Visit().GetAsync(url)).Properties["page"]!;
    }

    [Theory, OnBoth]
    public async Task Numbered_pages_link_to_each_other_and_any_number_gives_a_page(Db kind)
    {
        await using var site = await shop.StartAsync(kind, Items(42), Map);

        var (numbered, simple) = (await PageAsync("numbered?page=2&q=a%26b"), await PageAsync("simple?page=9"));

        numbered["data"].Is("[6, 7, 8, 9, 10]");
        numbered["meta"].Is("""
            { 'path': '/app/numbered', 'per_page': 5, 'current_page': 2, 'from': 6, 'to': 10, 'total': 42,
              'first_page': 1, 'last_page': 9,
              'first_page_url': '/app/numbered?q=a%26b&page=1', 'last_page_url': '/app/numbered?q=a%26b&page=9',
              'prev_page_url': '/app/numbered?q=a%26b&page=1', 'next_page_url': '/app/numbered?q=a%26b&page=3' }
            """);
        numbered["links"].Pluck("label").Is("['Previous', '1', '2', '3', '4', '…', '9', 'Next']");
        simple.Is("""
            { 'data': [41, 42], 'meta': { 'path': '/app/simple', 'per_page': 5, 'current_page': 9, 'from': 41, 'to': 42,
              'first_page_url': '/app/simple?page=1', 'prev_page_url': '/app/simple?page=8', 'next_page_url': null } }
            """);
        (await PageAsync("numbered?page=99999999999"))["data"].Is("[41, 42]");
        foreach (var url in new[] { "numbered?page=-1", "numbered?page=x", "simple?page=99999999999" })
        {
            (await PageAsync(url))["data"].Is("[1, 2, 3, 4, 5]");
        }

        async Task<JsonNode> PageAsync(string url) => (await site.Visit().GetAsync(url)).Properties["page"]!;
    }

    private static List<Item> Items(int count)
    {
        var random = new Random(7);
        return [.. Enumerable.Range(1, count).Select(id => new Item
        {
            Id = id,
            Name = Names[random.Next(Names.Length)],
            Stock = Pick<int?>(null, -1, 0, 7),
            Price = Pick(9.5m, 10m, 100m, -2m),
            Condition = Pick<Condition?>(null, Condition.BrandNew, Condition.Used),
            Listed = Pick<bool?>(null, true, false),
            AddedAt =
                Pick<DateTime?>(null, DateTime.UnixEpoch, DateTime.UnixEpoch.AddMicroseconds(1), DateTime.UnixEpoch.AddDays(1)),
            Code = Pick(Guid.Empty, Guid.AllBitsSet, new("0a000000-0000-0000-0000-000000000001")),
        })];

        T Pick<T>(params T[] values) => values[random.Next(values.Length)];
    }

    private static void Map(WebApplication app)
    {
        var pages = app.MapHybridly();
        pages.MapGet("/{kind}", async (string kind, ShopDb db, HttpRequest request) =>
        {
            var refined = db.Items.Refine(request, refiners =>
            {
                refiners.Sort(item => item.Id);
                refiners.Sort(item => item.Stock);
                refiners.Sort(item => item.Name);
                refiners.Sort(item => item.Price);
                refiners.Sort(item => item.Condition);
                refiners.Sort(item => item.Listed);
                refiners.Sort(item => item.AddedAt);
                refiners.Sort(item => item.Code);
            });
            PageOf<int> page = kind switch
            {
                "cursor" => (await refined.CursorPaginateAsync(item => item.Id, 5)).Select(item => item.Id),
                "simple" => (await refined.SimplePaginateAsync(item => item.Id, 5)).Select(item => item.Id),
                _ => (await refined.PaginateAsync(item => item.Id, 5)).Select(item => item.Id),
            };
            return Hybrid.View("items", new { page = (object)page });
        });
    }
}

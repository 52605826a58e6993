using System.Globalization;
using System.Linq.Expressions;

namespace Stickle.Hybridly.Tests;

[Collection(nameof(Shop))]
public class TimeTests(Shop shop)
{
    // Their order as text, or by the local time, is not their order.
    private static readonly (string? Time, string? Delay)[] Rows =
    [
        ("2026-01-02T05:00:00+02:00", "10.00:00:00"),
        ("2026-01-01T23:30:00-03:30", "2.00:00:00"),
        (null, null),
        ("2026-01-02T03:00:00.0001Z", "23:59:59.5"),
        ("2026-01-02T16:59:59.9999+14:00", "-1.00:00:00.000001"),
        ("2026-01-02T03:00:10Z", "-00:00:01"),
        ("1999-12-31T20:00:00.5-12:00", "00:00:00"),
        (null, "23:59:59"),
    ];

    [Theory, OnBoth]
    public async Task Times_sort_page_and_match_by_their_meaning_however_they_are_stored(Db kind)
    {
        await using var db = await FillAsync(kind);
        await using var site = await shop.StartAsync(kind, [], Map);
        var visitor = site.Visit();
        List<(string Query, string Ids)> cases =
        [
            ("sort=written", "3 8 7 5 1 2 4 6"), ("filters[written]=2026-01-02T03:00:00Z", "1 2"),
            ("sort=day", "7 1 2 4 5 6 3 8"), ("filters[day]=2000-01-01", "7"),
            ("sort=clock", "5 1 2 4 6 7 3 8"), ("filters[clock]=03:00", "1 2"), ("filters[clock]=08:00:00.5", "7"),
            ("sort=delay", "5 6 7 8 4 2 1 3"), ("sort=-delay", "1 2 4 8 7 6 5 3"),
            ("latest=true", "6 4 2 1 5 7 8 3"), ("latest=true&filters[instant]=2026-01-02T03:00:00Z", "2 1"),
            ("filters[delay]=00:00:00", "7"), ("filters[delay][]=-1.00:00:00.000001&filters[delay][]=23:59:59.5", "4 5"),
        ];
        foreach (var name in new[] { "instant", "packed", "converted", "zoneless" })
        {
            cases.AddRange(
                ($"sort={name}", "7 5 1 2 4 6 3 8"),
                ($"sort=-{name}", "6 4 2 1 5 7 8 3"),
                ($"filters[{name}]=2026-01-02T04:00:00%2B01:00", "1 2"),
                ($"filters[{name}][]=2026-01-02T02:59:59.9999&filters[{name}][]=2026-01-02T03:00:10Z", "5 6"));
        }

        foreach (var (query, ids) in cases)
        {
            Assert.Equal((query, ids), (query, await visitor.WalkAsync($"?{query}")));
        }
    }

    [Fact]
    public async Task On_SQLite_an_instant_may_have_been_written_by_something_other_than_EF()
    {
        await using var db = await FillAsync(Db.Sqlite);
        await db.Database.ExecuteSqlAsync($"""
            UPDATE Delivery SET Instant = CASE Id WHEN 3 THEN '2026-01-02 03:00:00' ELSE '2026-01-02T03:00:00.000Z' END
            WHERE Instant IS NULL
            """);
        await using var site = await shop.StartAsync(Db.Sqlite, [], Map);

        Assert.Equal("1 2 3 8", await site.Visit().WalkAsync("?filters[instant]=2026-01-02T03:00:00Z"));
    }

    private static void Map(WebApplication app) => app.MapHybridly().MapGet("/", async (bool? latest, ShopDb db, HttpRequest request) =>
    {
        var rows = latest == true ? db.Set<Delivery>().OrderByDescending(row => row.Instant) : db.Set<Delivery>().AsQueryable();
        var refined = rows.Refine(request, refiners =>
        {
            Declare(row => row.Instant);
            Declare(row => row.Packed);
            Declare(row => row.Written);
            Declare(row => row.Converted);
            Declare(row => row.Zoneless);
            Declare(row => row.Day);
            Declare(row => row.Clock);
            Declare(row => row.Delay);

            void Declare<T>(Expression<Func<Delivery, T>> time) => _ = (refiners.Exact(time), refiners.Sort(time));
        });
        object page = latest == true
            ? (await refined.PaginateAsync(row => row.Id, 3)).Select(row => row.Id)
            : (await refined.CursorPaginateAsync(row => row.Id, 3)).Select(row => row.Id);
        return Hybrid.View("rows", new { page });
    });

    private async Task<ShopDb> FillAsync(Db kind)
    {
        var db = shop.Open(kind);
        await db.Set<Delivery>().ExecuteDeleteAsync();
        foreach (var (index, row) in Rows.Index())
        {
            DateTimeOffset? time = row.Time is null ? null : DateTimeOffset.Parse(row.Time, CultureInfo.InvariantCulture);

            // Npgsql takes no other offset.
            time = kind == Db.Postgres ? time?.ToUniversalTime() : time;
            db.Add(new Delivery
            {
                Id = index + 1,
                Instant = time,
                Packed = time,
                Written = time ?? DateTimeOffset.UnixEpoch,
                Converted = time,
                Zoneless = time?.ToUniversalTime().DateTime,
                Day = time is null ? null : DateOnly.FromDateTime(time.Value.UtcDateTime),
                Clock = time is null ? null : TimeOnly.FromDateTime(time.Value.UtcDateTime),
                Delay = row.Delay is null ? null : TimeSpan.Parse(row.Delay, CultureInfo.InvariantCulture),
            });
        }

        await db.SaveChangesAsync();
        return db;
    }
}

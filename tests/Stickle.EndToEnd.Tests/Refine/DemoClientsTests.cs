using Demo.Models;
using Microsoft.Playwright;
using Stickle.Cli.Tests;

namespace Stickle.EndToEnd.Tests.Refine;

[Collection(nameof(BuilderSite))]
public class DemoClientsTests(BuilderSite site)
{
    [Fact]
    public async Task A_filter_built_in_the_demo_is_in_its_link_and_each_tenant_who_opens_it_sees_their_own_rows()
    {
        await using var desk = Desk.Empty();
        await using var demo = Running.Dotnet("Stickle.Demo", $"--Demo:DataFolder={desk.Folder}", "--urls=http://127.0.0.1:0");
        var address = await demo.AddressAsync();
        await using var db = new Demo.Models.AppDb(new DbContextOptionsBuilder<Demo.Models.AppDb>()
            .UseSqlite($"Data Source={desk.PathOf("stickle-demo.db")};Pooling=false").Options);
        var clients = await db.Clients.Include(client => client.Orders).Include(client => client.Owner).ToListAsync();
        var tenants = clients.GroupBy(client => client.CompanyId).Select(tenant => tenant.ToList()).ToList();

        await using var page = await VisitAsync("/clients", tenants[0]);
        await page.Button("Add criterion").ClickAsync();
        await page.PickAsync(page.Field(1, "Selection"), "Pro");
        await page.AddAsync("And", 2, "Order");
        await page.Button("Refine by Count").ClickAsync();
        await page.Field(2, "Count").GetByLabel("Comparison").SelectOptionAsync("gte");
        await page.Field(2, "Value").FillAsync("4");
        await page.Button("Refine by Date").ClickAsync();
        await page.Field(2, "Date").GetByLabel("Comparison").SelectOptionAsync("lt");
        await page.Field(2, "Days").FillAsync("365");
        await page.AddAsync("Or", 3, "Name");
        await page.Field(3, "Comparison").SelectOptionAsync("sw");
        await page.Field(3, "Value").FillAsync("A");
        await SeesAsync(page, tenants[0]);

        foreach (var tenant in tenants)
        {
            await using var other = await VisitAsync(page.Tab.Url, tenant);
            await SeesAsync(other, tenant);
            await Assertions.Expect(other.Field(2, "Days")).ToHaveValueAsync("365");
        }

        Assert.Equal(2, tenants.Count);
        Assert.Empty(Expected(tenants[0]).Intersect(Expected(tenants[1])));

        // Each part of the filter decides some row.
        Assert.Contains(clients, client => client.Plan == ClientPlan.Pro && client.Orders.Count >= 4 && !Matches(client));
        Assert.Contains(clients, client => Matches(client) && client.Name[0] != 'A');
        Assert.Contains(clients, client => Matches(client) && client.Plan != ClientPlan.Pro);

        async Task<Builder> VisitAsync(string link, List<Client> tenant)
        {
            var visit = await Builder.OpenAsync(await site.Chromium.ProfileAsync(address), link);
            await visit.Tab.SelectOptionAsync("#user", $"{tenant[0].OwnerId}");
            await visit.Button("Sign in").ClickAsync();
            return visit;
        }
    }

    private static bool Matches(Client client) => client.Name[0] == 'A'
        || (client.Plan == ClientPlan.Pro && client.Orders.Count(order => order.CreatedAt > DateTime.UtcNow.AddYears(-1)) >= 4);

    private static string[] Expected(List<Client> tenant) => [.. tenant.Where(Matches).Select(client => client.Name).Order()];

    private static async Task SeesAsync(Builder page, List<Client> tenant)
    {
        await page.ShowsAsync("#clients td:first-child", Expected(tenant));
        await page.ShowsAsync(".refine-count", $"{Expected(tenant).Length} matches");
    }
}

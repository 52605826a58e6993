namespace Demo.Seeding;

/// <summary>The synthetic clients of the first two companies.</summary>
internal static class Clients
{
    private static readonly string[] Trees = ["Alder", "Birch", "Cedar", "Elm", "Hazel", "Maple"];
    private static readonly string[][] Trades = [["Bakery", "Freight", "Studio"], ["Dental", "Garage", "Press"]];

    public static IEnumerable<Client> Create(List<Customer> customers, DateTime now)
    {
        var random = new Random(3);
        var teams = customers.Select(customer => customer.User).GroupBy(user => user.Company);
        foreach (var (team, trades) in teams.Zip(Trades))
        {
            foreach (var (index, name) in Trees.SelectMany(tree => trades.Select(trade => $"{tree} {trade}")).Index())
            {
                var client = new Client
                {
                    Name = name,
                    Company = team.Key,
                    Owner = team.ElementAt(random.Next(team.Count())),
                    Plan = index % 2 == 0 ? ClientPlan.Pro : (ClientPlan)random.Next(3),
                    Seats = random.Next(1, 80),
                    RenewsOn = DateOnly.FromDateTime(now.AddDays(random.Next(1, 365))),
                };

                // One order every 100 days, or every 50.
                var gap = random.Next(1, 3) * 50;
                client.Orders.AddRange(
                    Enumerable.Range(1, random.Next(9)).Select(nth => new ClientOrder { CreatedAt = now.AddDays(-nth * gap) }));
                yield return client;
            }
        }
    }
}

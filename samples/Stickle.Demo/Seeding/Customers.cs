namespace Demo.Seeding;

internal sealed record Customer(User User, Persona Persona);

/// <summary>The synthetic users and their companies: the same ones at every run.</summary>
internal static class Customers
{
    private static readonly string[] Industries = ["Software", "Retail", "Technology", "Logistics", "Health"];
    private static readonly int[] TeamSizes = [18, 6, 16, 4, 9, 7, 3, 17, 5, 12, 8, 15];

    private static readonly Persona[] Mix =
    [
        Persona.Steady, Persona.Growing, Persona.Slipping, Persona.Power, Persona.Steady, Persona.KeenTrial, Persona.Dormant,
        Persona.Steady, Persona.Growing, Persona.Slipping, Persona.IdleTrial, Persona.Steady, Persona.Dormant,
    ];

    public static List<Customer> Create(DateTime now)
    {
        var random = new Random(1);
        var customers = new List<Customer>();
        foreach (var (index, size) in TeamSizes.Index())
        {
            var company = new Company
            {
                Name = $"Company {index + 1}",
                Industry = Industries[index % Industries.Length],
                Employees = size * random.Next(3, 30),
                Discount = size / 5 * 0.05m,
            };
            for (var seat = 0; seat < size; seat++)
            {
                var persona = Mix[customers.Count % Mix.Length];
                var user = new User
                {
                    Name = $"User {customers.Count + 1}",
                    Company = company,
                    Plan = (Plan)random.Next(3),
                    Subscription = persona.Subscription,
                    EmailVerified = random.NextDouble() < 0.85,
                    TrialEndsAt = persona.Subscription == Subscription.Trial ? now.AddDays(14 - Persona.DaysOnTrial) : null,
                };
                customers.Add(new(user, persona));
            }
        }

        return customers;
    }
}

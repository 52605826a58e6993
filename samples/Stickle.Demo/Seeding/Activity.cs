using Stickle;

namespace Demo.Seeding;

/// <summary>Plays out the customers' past through the tracker, as the app would have tracked it at the time.</summary>
internal sealed class Activity(IStickleTracker tracker, DateTime now)
{
    private static readonly string[] Features = ["chart", "filter", "export", "schedule"];
    private static readonly string[] Pages = ["/reports/new", "/reports/new", "/reports/shared", "/settings", "/team"];

    private readonly Random _random = new(2);
    private readonly Random _browsing = new(3);
    private readonly Dictionary<User, decimal> _paid = [];

    // Awaited together and not one by one, so that Stickle stores them in large batches.
    private readonly List<Task> _stored = [];

    public List<Order> Orders { get; } = [];

    public int Facts => _stored.Count;

    public Task RecordAsync(List<Customer> customers)
    {
        var teams = customers.GroupBy(customer => customer.User.Company).ToList();
        customers.ForEach(SignUp);
        for (var daysAgo = Persona.Days - 1; daysAgo >= 0; daysAgo--)
        {
            var dayEnd = now.AddDays(-daysAgo);
            foreach (var customer in customers.Where(customer => _random.NextDouble() < customer.Persona.VisitChance(daysAgo)))
            {
                Visit(customer, dayEnd.AddMinutes(-_random.Next(30, 600)));
            }

            // Each company has its own day of the month.
            foreach (var team in teams.Where((_, index) => daysAgo % 30 == index * 30 / teams.Count))
            {
                Bill(team, daysAgo, dayEnd.AddMinutes(-1));
            }
        }

        return Task.WhenAll(_stored);
    }

    private static decimal MonthlyPrice(Customer customer, int daysAgo)
    {
        var price = customer.User.Plan switch { Plan.Starter => 90m, Plan.Team => 550m, _ => 900m };
        return customer.User.Subscription switch
        {
            Subscription.Trial => 0,
            Subscription.Cancelled when daysAgo <= Persona.CancelledDaysAgo => 0,
            _ when customer.Persona == Persona.Growing => price * (Persona.Days - daysAgo) / Persona.Days,
            _ => price,
        };
    }

    // Saving a row records its tracked properties as of now. A backfill needs what they were before.
    private void SignUp(Customer customer)
    {
        var (user, start) = (customer.User, now.AddDays(-Persona.Days));
        var (onTrial, cancelled) = (user.Subscription == Subscription.Trial, user.Subscription == Subscription.Cancelled);
        var (first, at) = onTrial ? (Subscription.Trial, now.AddDays(-Persona.DaysOnTrial)) : (Subscription.Paying, start);
        _stored.Add(tracker.SetAttributeAsync(user, "plan", $"{user.Plan}", at));
        _stored.Add(tracker.SetAttributeAsync(user, "email_verified", user.EmailVerified, at));
        _stored.Add(tracker.SetAttributeAsync(user, "subscription", $"{first}", at));
        if (cancelled)
        {
            var left = now.AddDays(-Persona.CancelledDaysAgo);
            _stored.Add(tracker.SetAttributeAsync(user, "subscription", nameof(Subscription.Cancelled), left));
        }

        if (user == user.Company.Users[0])
        {
            _stored.Add(tracker.SetAttributeAsync(user.Company, "industry", user.Company.Industry, start));
            _stored.Add(tracker.SetAttributeAsync(user.Company, "employees", user.Company.Employees, start));
        }
    }

    private void Visit(Customer customer, DateTime at)
    {
        var (user, persona) = customer;
        user.LastSignInAt = at;
        _stored.Add(tracker.TrackRequestAsync(user, "/reports", at: at));
        _stored.Add(tracker.TrackAsync(user, "page_view", properties: new { Page = "reports" }, at: at));
        for (var uses = persona.Features + _random.Next(2); uses > 0; uses--)
        {
            at = at.AddSeconds(_random.Next(20, 200));
            var feature = Features[_random.Next(Features.Length)];
            _stored.Add(tracker.TrackAsync(user, "feature_used", properties: new { Feature = feature }, at: at));
        }

        if (_browsing.NextDouble() < 0.4)
        {
            _stored.Add(tracker.TrackRequestAsync(user, Pages[_browsing.Next(Pages.Length)], at: at));
        }

        if (_random.NextDouble() < persona.ShareChance)
        {
            _stored.Add(tracker.TrackAsync(user, "report_shared", at: at));
        }

        if (user.Subscription != Subscription.Trial && _random.NextDouble() < 0.03)
        {
            var order = new Order { User = user, Total = 49.90m * _random.Next(1, 6), PlacedAt = at };
            Orders.Add(order);
            _paid[user] = _paid.GetValueOrDefault(user) + order.Total;
            _stored.Add(tracker.TrackRequestAsync(user, "/orders", at: at));
            _stored.Add(tracker.TrackAsync(user, "purchase", order.Total, new { user.Plan }, at));
        }
    }

    private void Bill(IGrouping<Company, Customer> team, int daysAgo, DateTime at)
    {
        foreach (var customer in team)
        {
            var (user, price) = (customer.User, decimal.Round(MonthlyPrice(customer, daysAgo), 2));
            _paid[user] = _paid.GetValueOrDefault(user) + price;
            _stored.Add(tracker.SetAttributeAsync(user, "mrr", price, at));
            _stored.Add(tracker.SetAttributeAsync(user, "lifetime_value", _paid[user], at));
            if (price > 0)
            {
                _stored.Add(tracker.TrackAsync(user, "invoice_paid", price, new { user.Plan }, at, offline: true));
            }
        }

        var revenue = team.Sum(customer => decimal.Round(MonthlyPrice(customer, daysAgo), 2));
        var active = team.Count(customer => customer.User.LastSignInAt > at.AddDays(-30));
        _stored.Add(tracker.SetAttributeAsync(team.Key, "mrr", revenue, at));
        _stored.Add(tracker.SetAttributeAsync(team.Key, "monthly_active_users", active, at));
    }
}

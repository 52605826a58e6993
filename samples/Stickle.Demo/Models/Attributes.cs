using Stickle;

namespace Demo.Models;

/// <summary>The attributes that are no property: one that is computed, and those that billing sets.</summary>
internal static class Attributes
{
    public static void OfUser(StickleModelBuilder<User> model) => model
        .DisplayName(user => user.Name)
        .Describe<decimal>("mrr", "MRR", "Monthly recurring revenue", StickleFormat.Currency)
        .Describe<decimal>("lifetime_value", description: "Invoices and orders paid so far", format: StickleFormat.Currency)
        .Computed(
            "order_total",
            user => user.Orders.Sum(order => order.Total),
            label: "Spent on credits",
            description: "The total of their orders",
            format: StickleFormat.Currency);

    public static void OfCompany(StickleModelBuilder<Company> model) => model
        .DisplayName(company => company.Name)
        .Describe<decimal>("mrr", "MRR", "Monthly recurring revenue", StickleFormat.Currency)
        .Describe<int>("monthly_active_users", description: "Users who signed in during the last 30 days");
}

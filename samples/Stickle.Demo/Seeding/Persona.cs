namespace Demo.Seeding;

/// <summary>How one kind of synthetic user behaves.</summary>
/// <param name="VisitChance">The chance of a visit, given how many days ago the day was.</param>
/// <param name="Features">The usual number of features used in a visit.</param>
/// <param name="ShareChance">The chance of sharing a report in a visit.</param>
/// <param name="Subscription">Where the user stands today.</param>
internal sealed record Persona(Func<int, double> VisitChance, int Features, double ShareChance, Subscription Subscription)
{
    public const int Days = 180;
    public const int DaysOnTrial = 9;
    public const int CancelledDaysAgo = 60;

    public static Persona Power { get; } = new(_ => 0.9, 4, 0.3, Subscription.Paying);
    public static Persona Steady { get; } = new(_ => 0.2, 1, 0.1, Subscription.Paying);
    public static Persona Growing { get; } = new(ago => 0.7 / (1 + (ago / 20.0)), 2, 0.2, Subscription.Paying);
    public static Persona Slipping { get; } = new(ago => ago < 30 ? 0.02 : 0.3, 1, 0.1, Subscription.Paying);
    public static Persona KeenTrial { get; } = new(ago => ago < DaysOnTrial ? 0.9 : 0, 3, 0.9, Subscription.Trial);
    public static Persona IdleTrial { get; } = new(ago => ago < DaysOnTrial ? 0.3 : 0, 1, 0.1, Subscription.Trial);
    public static Persona Dormant { get; } = new(ago => ago > 90 ? 0.15 : 0, 1, 0, Subscription.Cancelled);
}

using Stickle;

namespace Demo.Models;

public class User : IStickleEntity
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public int CompanyId { get; set; }
    public Company Company { get; set; } = null!;
    public List<Order> Orders { get; } = [];
    public DateTime? LastSignInAt { get; set; }

    [StickleTracked]
    public Plan Plan { get; set; }

    [StickleTracked(Description = "Whether they are on trial, paying, or gone")]
    public Subscription Subscription { get; set; }

    [StickleTracked]
    public bool EmailVerified { get; set; }

    [StickleTracked(Label = "End of trial")]
    public DateTime? TrialEndsAt { get; set; }
}

public enum Plan
{
    Starter,
    Team,
    Premium,
}

public enum Subscription
{
    Trial,
    Paying,
    Cancelled,
}

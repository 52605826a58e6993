using Stickle;

namespace Demo.Models;

public class User : IStickleEntity
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public int CompanyId { get; set; }
    public Company Company { get; set; } = null!;
    public Plan Plan { get; set; }
    public Subscription Subscription { get; set; }
    public bool EmailVerified { get; set; }
    public DateTime? TrialEndsAt { get; set; }
    public DateTime? LastSignInAt { get; set; }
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

namespace Stickle;

/// <summary>Limits that keep a faulty or hostile sender from filling the database with names and times.</summary>
public sealed class StickleLimitOptions
{
    /// <summary>How many distinct event names a model may have. Past it, an event with a new name is refused.</summary>
    public int EventNames { get; set; } = 10_000;

    /// <summary>
    /// How many distinct paths a model may have. Past it, a request for a new path counts under its route template, or else
    /// under <c>/(other)</c>.
    /// </summary>
    public int Paths { get; set; } = 100_000;

    /// <summary>How far a fact's time may lie past both the app's clock and the machine's.</summary>
    public TimeSpan FutureTime { get; set; } = TimeSpan.FromDays(180);
}

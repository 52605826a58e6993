namespace Stickle;

/// <summary>Settings of tracked and computed attributes.</summary>
public sealed class StickleAttributeOptions
{
    /// <summary>How often computed attributes are worked out again, and tracked ones compared with their rows.</summary>
    public TimeSpan RefreshInterval { get; set; } = TimeSpan.FromHours(1);
}

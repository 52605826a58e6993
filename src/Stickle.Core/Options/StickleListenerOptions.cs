namespace Stickle;

/// <summary>Settings of the handlers of events, page views and changed attributes.</summary>
public sealed class StickleListenerOptions
{
    /// <summary>How many notifications may wait for one handler. It misses those that find no room.</summary>
    public int Capacity { get; set; } = 100_000;

    /// <summary>How long a handler has for one notification.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(30);
}

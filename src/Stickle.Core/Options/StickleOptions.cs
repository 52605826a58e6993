namespace Stickle;

/// <summary>Stickle's settings, bound from the <c>Stickle</c> section of the app's configuration.</summary>
public sealed class StickleOptions
{
    /// <summary>Whether start-up creates and upgrades Stickle's tables. If not, run <c>dotnet stickle migrate</c>.</summary>
    public bool AutoMigrate { get; set; } = true;

    /// <summary>
    /// The IANA zone that defines days. Unset, it is the database's, and UTC for a new database.
    /// Changing it takes <c>dotnet stickle rebuild</c>.
    /// </summary>
    public string? TimeZone { get; set; }

    /// <summary>
    /// The longest pause within a session. Unset, it is the database's, and 30 minutes for a new database.
    /// Changing it takes <c>dotnet stickle rebuild</c>.
    /// </summary>
    public TimeSpan? SessionGap { get; set; }

    /// <summary>Whether this process runs scheduled work, such as segment exports.</summary>
    public bool RunWorkers { get; set; } = true;

    /// <summary>What <c>UseStickle</c> and the browser script record.</summary>
    public StickleRequestOptions Requests { get; } = new();

    /// <summary>The routes for Segment's SDKs.</summary>
    public StickleProtocolOptions Protocol { get; } = new();

    /// <summary>The queue between the tracker and the database.</summary>
    public StickleQueueOptions Queue { get; } = new();

    /// <summary>Tracked and computed attributes.</summary>
    public StickleAttributeOptions Attributes { get; } = new();

    /// <summary>The handlers of events, page views and changed attributes.</summary>
    public StickleListenerOptions Listeners { get; } = new();

    /// <summary>Limits on what may be tracked.</summary>
    public StickleLimitOptions Limits { get; } = new();

    /// <summary>The filter builder.</summary>
    public StickleRefineOptions Refine { get; } = new();

    /// <summary>The dashboard and its API.</summary>
    public StickleDashboardOptions Dashboard { get; } = new();

    /// <summary>How long data is kept.</summary>
    public StickleRetentionOptions Retention { get; } = new();

    /// <summary>Segment exports.</summary>
    public StickleSegmentOptions Segments { get; } = new();
}

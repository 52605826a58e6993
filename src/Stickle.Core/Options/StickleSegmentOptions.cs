namespace Stickle;

/// <summary>Settings of segment exports.</summary>
public sealed class StickleSegmentOptions
{
    /// <summary>
    /// Minutes between exports of a segment that sets no interval of its own. The environment variable
    /// <c>STICKLE_FREQUENCY_EXPORT_SEGMENTS</c> overrides the configuration file.
    /// </summary>
    public int ExportInterval { get; set; } = 360;

    /// <summary>How long the query of one export may run.</summary>
    public TimeSpan ExportTimeout { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>
    /// Whether writes mark their subjects for the segments to look at again. If not, membership changes only with exports,
    /// which then cannot tell what an import caused.
    /// </summary>
    public bool Live { get; set; } = true;

    /// <summary>How often a worker looks for touched subjects and for transitions to deliver.</summary>
    public TimeSpan PollInterval { get; set; } = TimeSpan.FromMilliseconds(200);

    /// <summary>How long one segment may take in a live pass.</summary>
    public TimeSpan LiveTimeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How often a transition is offered to a listener that fails, before it is parked.</summary>
    public int DeliveryAttempts { get; set; } = 10;

    /// <summary>How long a listener or a webhook has for one transition.</summary>
    public TimeSpan DeliveryTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>Other systems to tell of entries and exits, each under a name of your choice.</summary>
    public IDictionary<string, StickleWebhookOptions> Webhooks { get; } = new Dictionary<string, StickleWebhookOptions>();

    /// <summary>
    /// Global query filters that read the context's state, such as a tenant, and that segments leave out.
    /// A filter without a name goes by the name of its entity class.
    /// </summary>
    public IList<string> IgnoredQueryFilters { get; } = [];

    /// <summary>Global query filters that read the context's state and that apply to segments all the same.</summary>
    public IList<string> KeptQueryFilters { get; } = [];
}

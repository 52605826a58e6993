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
    /// Global query filters that read the context's state, such as a tenant, and that segments leave out.
    /// A filter without a name goes by the name of its entity class.
    /// </summary>
    public IList<string> IgnoredQueryFilters { get; } = [];

    /// <summary>Global query filters that read the context's state and that apply to segments all the same.</summary>
    public IList<string> KeptQueryFilters { get; } = [];
}

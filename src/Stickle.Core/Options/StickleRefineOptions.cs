namespace Stickle;

/// <summary>The settings of the filter builder.</summary>
public sealed class StickleRefineOptions
{
    /// <summary>What makes stable ids: UrlEncoded, Database, Hybrid, Cache, Session, or the name of the app's own.</summary>
    public string Stabilizer { get; set; } = "UrlEncoded";

    /// <summary>How many criteria a blueprint may have.</summary>
    public int MaxCriteria { get; set; } = 50;

    /// <summary>The greatest depth in a blueprint.</summary>
    public int MaxDepth { get; set; } = 10;

    /// <summary>How large a blueprint's JSON may be, also when it comes out of a compressed id.</summary>
    public int MaxBytes { get; set; } = 65_536;

    /// <summary>How many stored filters one scope may have for one filter.</summary>
    public int MaxStoredFilters { get; set; } = 200;

    /// <summary>How long the Cache stabilizer keeps a state after its last use.</summary>
    public TimeSpan CacheFor { get; set; } = TimeSpan.FromDays(30);
}

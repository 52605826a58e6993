namespace Stickle;

/// <summary>How long data is kept. Unset, it is kept for ever. What retention has deleted cannot be brought back.</summary>
public sealed class StickleRetentionOptions
{
    /// <summary>
    /// For how many whole days before today raw events and requests are kept. Filters answer for earlier days from the rollups.
    /// </summary>
    public int? RawEventDays { get; set; }

    /// <summary>
    /// For how many whole days before today rollups, sessions, event ids and attribute history are kept. Raw events never
    /// outlive them.
    /// </summary>
    public int? RollupDays { get; set; }
}

namespace Stickle;

/// <summary>Describes a segment class. Filters and commands know the segment by its class name, whatever this says.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StickleSegmentMetadataAttribute : Attribute
{
    /// <summary>The name to show people. It defaults to the class name.</summary>
    public string? Name { get; set; }

    /// <summary>What the segment is for.</summary>
    public string? Description { get; set; }

    /// <summary>Minutes between exports. Zero means <see cref="StickleSegmentOptions.ExportInterval"/>.</summary>
    public int ExportInterval { get; set; }

    /// <summary>
    /// What its members and history are stored under. It defaults to the class name: when you rename the class, give the old
    /// one.
    /// </summary>
    public string? Key { get; set; }

    /// <summary>Whether subjects enter and leave as their facts arrive, and not only at exports.</summary>
    public bool Live { get; set; } = true;

    /// <summary>Whether listeners also hear of the transitions that its first export, or a changed definition, causes.</summary>
    public bool AlwaysNotify { get; set; }
}

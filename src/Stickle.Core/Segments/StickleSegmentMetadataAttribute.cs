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
}

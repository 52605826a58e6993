using Stickle.Models;
using Stickle.Segments.Definitions;

namespace Stickle;

/// <summary>Where a segment's members come from.</summary>
public enum SegmentKind
{
    /// <summary>A <see cref="Segment{TEntity}"/> class.</summary>
    Class = 1,

    /// <summary>A filter, saved through <see cref="ISavedSegments"/>.</summary>
    Saved = 2,

    /// <summary>A list, kept through <c>IStaticSegments</c>.</summary>
    Static = 3,
}

/// <summary>A segment as it stood when it was read.</summary>
public sealed class SegmentSummary
{
    internal SegmentSummary(StickleModel model, SegmentRow row, long size) => (Owner, Row, Size) = (model, row, size);

    /// <summary>The model of its members, such as <c>user</c>.</summary>
    public string Model => Owner.Name;

    /// <summary>Its class name or saved name, by which filters and commands know it.</summary>
    public string Name => Row.Info.Name;

    /// <summary>The name to show people.</summary>
    public string Title => Row.Info.Title;

    /// <summary>What it is for.</summary>
    public string? Description => Row.Info.Options.Description;

    /// <summary>Where its members come from.</summary>
    public SegmentKind Kind => Row.Info.Kind;

    /// <summary>The definition of a saved segment.</summary>
    public Filter? Filter => Row.Info.Json is { } json ? Filter.FromJson(json) : null;

    /// <summary>How many are in it. Zero before its first export.</summary>
    public long Size { get; }

    /// <summary>When it was last exported, if ever.</summary>
    public DateTimeOffset? ExportedAt => Row.ExportedAt?.Utc;

    /// <summary>Why it last failed, unless it has been exported since.</summary>
    public string? Error => Row.Error;

    /// <summary>Whether its class has been removed, so that its members no longer change.</summary>
    public bool IsArchived => Row.Archived;

    internal StickleModel Owner { get; }

    internal SegmentRow Row { get; }
}

/// <summary>One who is in a segment.</summary>
public sealed record SegmentMember
{
    internal SegmentMember(string key, DateTimeOffset enteredAt) => (Key, EnteredAt) = (key, enteredAt);

    /// <summary>The entity's key, as text.</summary>
    public string Key { get; }

    /// <summary>When it last entered.</summary>
    public DateTimeOffset EnteredAt { get; }
}

/// <summary>A subject's time in a segment, from one entry to the exit that followed.</summary>
public sealed record SegmentStay
{
    internal SegmentStay(string segment, DateTimeOffset enteredAt, DateTimeOffset? exitedAt, DateTimeOffset now) =>
        (Segment, EnteredAt, ExitedAt, Duration) =
        (segment, enteredAt, exitedAt, TimeSpan.FromTicks(Math.Max(0, ((exitedAt ?? now) - enteredAt).Ticks)));

    /// <summary>The segment's class name or saved name.</summary>
    public string Segment { get; }

    /// <summary>When it entered.</summary>
    public DateTimeOffset EnteredAt { get; }

    /// <summary>When it left. Null while it is a member.</summary>
    public DateTimeOffset? ExitedAt { get; }

    /// <summary>How long it stayed, or has stayed so far.</summary>
    public TimeSpan Duration { get; }
}

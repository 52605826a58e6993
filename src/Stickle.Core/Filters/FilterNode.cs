namespace Stickle.Filters;

/// <summary>The tree behind a <see cref="Filter"/>. It names no model and no database, and its times may be relative.</summary>
internal abstract record FilterNode
{
    public virtual int Depth => 1;

    public virtual int Conditions => 1;

    public virtual IEnumerable<FilterNode> Leaves() => [this];
}

internal sealed record GroupNode(Junction Junction, IReadOnlyList<FilterNode> Children) : FilterNode
{
    public override int Depth { get; } = 1 + Children.Select(child => child.Depth).DefaultIfEmpty().Max();

    public override int Conditions { get; } = Math.Max(1, Children.Sum(child => child.Conditions));

    public override IEnumerable<FilterNode> Leaves() => Children.SelectMany(child => child.Leaves());
}

internal sealed record NotNode(FilterNode Child) : FilterNode
{
    public override int Depth { get; } = 1 + Child.Depth;

    public override int Conditions { get; } = Child.Conditions;

    public override IEnumerable<FilterNode> Leaves() => Child.Leaves();
}

internal sealed record AggregateNode(Source Source, Aggregate Aggregate, Window During, NumberTest Test) : FilterNode
{
    public override int Depth => Source.Depth;

    public override int Conditions => Source.Conditions;
}

/// <summary>With no aggregate, it compares an attribute's values at the ends of the two windows.</summary>
internal sealed record DeltaNode(
    Source Source,
    Aggregate? Aggregate,
    Delta Delta,
    Window CompareTo,
    Window During,
    NumberTest? Test) : FilterNode
{
    /// <summary>Whether the test is of the difference in percent of the value that it is compared to.</summary>
    public bool Percent { get; init; }

    public override int Depth => Source.Depth;

    public override int Conditions => Source.Conditions;
}

/// <summary>A test of an attribute's current value.</summary>
internal sealed record AttributeNode(string Name, AttributeType Type, ValueTest Test) : FilterNode;

/// <summary>An aggregate of an attribute across a group's members: of their current values, or of those at a time.</summary>
internal sealed record MemberNumberNode(string Name, Aggregate Aggregate, StickleTime? AsOf, NumberTest Test) : FilterNode;

internal sealed record SegmentNode(string Name, Membership Membership) : FilterNode
{
    /// <summary>Set for <see cref="Membership.Entered"/> and <see cref="Membership.Exited"/> only.</summary>
    public Window? During { get; init; }

    /// <summary>Set for <see cref="Membership.WasIn"/> only.</summary>
    public StickleTime? AsOf { get; init; }
}

internal enum SourceKind
{
    EventCount,
    EventValue,
    RequestCount,
    SessionCount,
    Number,
}

internal enum Junction
{
    All,
    Any,
}

internal enum Aggregate
{
    Count,
    Sum,
    Avg,
    Min,
    Max,
    ActiveDays,
}

internal enum Delta
{
    Increased,
    Decreased,
    Changed,
}

internal enum AttributeType
{
    Number,
    Text,
    Boolean,
    Date,
    Datetime,
}

internal enum Membership
{
    In,
    NotIn,
    HasBeenIn,
    NeverBeenIn,
    Entered,
    Exited,
    WasIn,
}

namespace Stickle.Filters;

/// <summary>A segment's stored membership, waiting for a test. The segment must have been exported once.</summary>
public sealed class SegmentTarget
{
    private readonly string _name;

    internal SegmentTarget(string name) => _name = name;

    /// <summary>A member now.</summary>
    public Filter IsInSegment() => Is(Membership.In);

    /// <summary>Not a member now.</summary>
    public Filter IsNotInSegment() => Is(Membership.NotIn);

    /// <summary>A member now, or at any time before.</summary>
    public Filter HasBeenInSegment() => Is(Membership.HasBeenIn);

    /// <summary>Never a member.</summary>
    public Filter NeverBeenInSegment() => Is(Membership.NeverBeenIn);

    /// <summary>Entered it within a window, whether or not it has left since.</summary>
    public TransitionStep EnteredSegment() => new(new(_name, Membership.Entered));

    /// <summary>Left it within a window, whether or not it has come back since.</summary>
    public TransitionStep ExitedSegment() => new(new(_name, Membership.Exited));

    /// <summary>A member at this instant, or at the end of this day.</summary>
    public Filter WasInSegmentAt(StickleTime time) => new(new SegmentNode(_name, Membership.WasIn) { AsOf = time });

    private Filter Is(Membership membership) => new(new SegmentNode(_name, membership));
}

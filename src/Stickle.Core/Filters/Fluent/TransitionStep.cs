namespace Stickle.Filters;

/// <summary>An entry into a segment or an exit from it, waiting for a window.</summary>
public sealed class TransitionStep
{
    private readonly SegmentNode _node;

    internal TransitionStep(SegmentNode node) => _node = node;

    /// <summary>At least once in this length of time, up to and including now.</summary>
    public Filter InLast(TimeSpan span) => new(_node with { During = Window.Last(span) });

    /// <summary>At least once in this window. Instants make it half-open, and dates mean whole days.</summary>
    public Filter BetweenDates(StickleTime start, StickleTime end) => new(_node with { During = new(start, end) });
}

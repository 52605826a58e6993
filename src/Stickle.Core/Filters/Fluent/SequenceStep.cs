namespace Stickle.Filters;

/// <summary>A sequence, waiting for the window in which every step lies.</summary>
public sealed class SequenceStep
{
    private readonly IReadOnlyList<Source> _steps;
    private readonly TimeSpan? _within;
    private readonly Source? _without;

    internal SequenceStep(IReadOnlyList<Source> steps, TimeSpan? within, Source? without) =>
        (_steps, _within, _without) = (steps, within, without);

    /// <summary>The last step is at most this long after the first.</summary>
    public SequenceStep Within(TimeSpan span) => new(_steps, BehaviourNode.Length(span), _without);

    /// <summary>None of these events is later than the first step and earlier than the last.</summary>
    /// <exception cref="StickleInputException">It was called before.</exception>
    public SequenceStep Without(EventMatch events) => _without is null
        ? new(_steps, _within, EventMatch.SourceOf(events))
        : throw new StickleInputException("A sequence takes one Without. Name several events with Filter.Event(\"a\", \"b\").");

    /// <inheritdoc cref="WindowStep.BetweenDates"/>
    public Filter BetweenDates(StickleTime startDate, StickleTime endDate) => During(new(startDate, endDate));

    /// <inheritdoc cref="WindowStep.InLast"/>
    public Filter InLast(TimeSpan span) => During(Window.Last(span));

    private Filter During(Window window) => new(new SequenceNode(_steps, _within, _without, window));
}

/// <summary>An event, waiting for the one that must not follow it.</summary>
public sealed class DidStep
{
    private readonly Source _did;

    internal DidStep(Source did) => _did = did;

    /// <summary>
    /// None of these events came within this long after it. Until that time has passed, it does not match. The window
    /// that follows is the first event's.
    /// </summary>
    public WindowStep NotFollowedBy(EventMatch events, TimeSpan within)
    {
        var (next, length) = (EventMatch.SourceOf(events), BehaviourNode.Length(within));
        return new(window => new UnfollowedNode(_did, next, length, window));
    }
}

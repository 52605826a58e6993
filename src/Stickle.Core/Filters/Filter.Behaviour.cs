using Stickle.Filters;

namespace Stickle;

public partial class Filter
{
    /// <summary>Events with this name, or with one of these. Names match exactly.</summary>
    public static EventMatch Event(params IEnumerable<string> names) =>
        new(Source.Events(names ?? throw new ArgumentNullException(nameof(names))));

    /// <summary>Events of every name. A request is no event.</summary>
    public static EventMatch AnyEvent() => new(Source.AnyEvent);

    /// <summary>The requests that <see cref="RequestCount"/> counts.</summary>
    public static EventMatch Request(string path) => new(Source.Requests(path, Reach.Named));

    /// <summary>The requests that <see cref="RequestCountUnder"/> counts.</summary>
    public static EventMatch RequestUnder(string prefix) => new(Source.Requests(prefix, Reach.Under));

    /// <summary>How often any of these events happened.</summary>
    public static EventTarget EventCount(EventMatch events) => new(EventMatch.SourceOf(events));

    /// <summary>The values that these events carried.</summary>
    public static EventTarget EventValue(EventMatch events) => new(EventMatch.SourceOf(events).Values(null));

    /// <summary>The numbers that these events hold in a property, such as <c>cart.total</c>. It reads raw events.</summary>
    public static EventTarget EventValue(EventMatch events, string property) =>
        new(EventMatch.SourceOf(events).Values(property ?? throw new ArgumentNullException(nameof(property))));

    /// <summary>
    /// Requests for a path or any below it: <c>/docs</c> covers <c>/docs/api</c>, and not <c>/docs-old</c>. It reads raw events.
    /// </summary>
    public static EventTarget RequestCountUnder(string prefix) => new(Source.Requests(prefix, Reach.Under));

    /// <summary>The time of the earliest of these events.</summary>
    public static SeenTarget FirstSeen(EventMatch events) => new(EventMatch.SourceOf(events), Seen.FirstSeen);

    /// <summary>The time of the latest of these events.</summary>
    public static SeenTarget LastSeen(EventMatch events) => new(EventMatch.SourceOf(events), Seen.LastSeen);

    /// <summary>From 2 to 10 steps, each strictly later than the one before. It reads raw events.</summary>
    public static SequenceStep Sequence(EventMatch first, EventMatch second, params IEnumerable<EventMatch> later) =>
        new(SequenceNode.Checked(later.Prepend(second).Prepend(first).Select(EventMatch.SourceOf)), null, null);

    /// <summary>Starts "did this, but not that within a time after". It reads raw events.</summary>
    public static DidStep Did(EventMatch events) => new(EventMatch.SourceOf(events));
}

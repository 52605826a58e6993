namespace Stickle.Filters;

/// <summary>Some events or requests, as a step or as the target of a filter. An event's name converts to one.</summary>
public sealed class EventMatch
{
    private readonly Source _source;

    internal EventMatch(Source source) => _source = source;

    /// <summary>The events with this name.</summary>
    public static implicit operator EventMatch(string name) => Filter.Event(name);

    /// <inheritdoc cref="EventTarget.Where"/>
    public EventMatch Where(Filter properties) => new(_source.Narrowed(Filter.NodeOf(properties)));

    internal static Source SourceOf(EventMatch events) => (events ?? throw new ArgumentNullException(nameof(events)))._source;
}

namespace Stickle.Filters;

/// <summary>Events or requests, which their properties can narrow, waiting for an aggregate.</summary>
public sealed class EventTarget : ActivityTarget
{
    internal EventTarget(Source source)
        : base(source)
    {
    }

    /// <summary>Only those whose properties pass a filter. It reads raw events.</summary>
    /// <param name="properties">
    /// <c>Text</c>, <c>Number</c>, <c>Boolean</c>, <c>Date</c> and <c>Datetime</c> tests, in any combination, that name
    /// properties such as <c>plan</c> or <c>cart.total</c>.
    /// </param>
    public EventTarget Where(Filter properties) => new(Source.Narrowed(Filter.NodeOf(properties)));
}

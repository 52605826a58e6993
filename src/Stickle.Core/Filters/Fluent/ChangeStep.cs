namespace Stickle.Filters;

/// <summary>A change away from a value, waiting for the value that it leads to, or for its window.</summary>
/// <typeparam name="TValue">The attribute's type.</typeparam>
public sealed class ChangeStep<TValue>
{
    private readonly Func<ChangeEnd?, WindowStep> _to;

    internal ChangeStep(string name, AttributeType type, TValue from) =>
        _to = to => AttributeChangeNode.Step(name, type, new(from), to);

    /// <summary>Straight to this value. Null is no value.</summary>
    public WindowStep To(TValue value) => _to(new(value));

    /// <inheritdoc cref="WindowStep.BetweenDates"/>
    public Filter BetweenDates(StickleTime startDate, StickleTime endDate) => _to(null).BetweenDates(startDate, endDate);

    /// <inheritdoc cref="WindowStep.InLast"/>
    public Filter InLast(TimeSpan span) => _to(null).InLast(span);
}

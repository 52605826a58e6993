namespace Stickle.Filters;

/// <summary>A value read as a day or as an instant, waiting for a test.</summary>
public class TimeTests
{
    private readonly Func<ValueTest, FilterNode> _complete;

    internal TimeTests(Func<ValueTest, FilterNode> complete) => _complete = complete;

    /// <summary>At this instant, or on this day.</summary>
    public Filter EqualTo(StickleTime time) => With(new TimeTest(TimeOperator.EqualTo, time));

    /// <summary>At any other time, or missing.</summary>
    public Filter NotEqualTo(StickleTime time) => With(new TimeTest(TimeOperator.NotEqualTo, time));

    /// <summary>Earlier than this instant or day.</summary>
    public Filter IsBefore(StickleTime time) => With(new TimeTest(TimeOperator.Before, time));

    /// <summary>Later than this instant or day.</summary>
    public Filter IsAfter(StickleTime time) => With(new TimeTest(TimeOperator.After, time));

    /// <inheritdoc cref="IsBefore"/>
    public Filter OccurredBefore(StickleTime time) => IsBefore(time);

    /// <inheritdoc cref="IsAfter"/>
    public Filter OccurredAfter(StickleTime time) => IsAfter(time);

    /// <summary>In the future, and earlier than this instant or day.</summary>
    public Filter WillOccurBefore(StickleTime time) => With(new TimeTest(TimeOperator.WillOccurBefore, time));

    /// <summary>In the future, and later than this instant or day.</summary>
    public Filter WillOccurAfter(StickleTime time) => With(new TimeTest(TimeOperator.WillOccurAfter, time));

    /// <summary>From one time to the other, both included.</summary>
    public Filter Between(StickleTime start, StickleTime end) => With(new TimeTest(TimeOperator.Between, start, end));

    /// <summary>Missing or null.</summary>
    public Filter IsNull() => With(new StateTest(State.Null));

    /// <summary>Has a value, of any type.</summary>
    public Filter IsNotNull() => With(new StateTest(State.NotNull));

    private Filter With(ValueTest test) => new(_complete(test));
}

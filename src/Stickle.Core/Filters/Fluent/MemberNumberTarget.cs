namespace Stickle.Filters;

/// <summary>An attribute of a group's current members, read as a number. Each member with a number counts once.</summary>
public sealed class MemberNumberTarget
{
    private readonly string _name;

    internal MemberNumberTarget(string name) => _name = name;

    /// <summary>How many members have a number. Zero with none.</summary>
    public MemberNumberStep Count() => new(_name, Aggregate.Count);

    /// <summary>The total of the members' numbers. Zero with none.</summary>
    public MemberNumberStep Sum() => new(_name, Aggregate.Sum);

    /// <summary>The mean of the members' numbers. None matches nothing.</summary>
    public MemberNumberStep Avg() => new(_name, Aggregate.Avg);

    /// <summary>The lowest of the members' numbers. None matches nothing.</summary>
    public MemberNumberStep Min() => new(_name, Aggregate.Min);

    /// <summary>The highest of the members' numbers. None matches nothing.</summary>
    public MemberNumberStep Max() => new(_name, Aggregate.Max);
}

/// <summary>An aggregate of members' numbers, waiting for its test. Without <see cref="AsOf"/> it is of current values.</summary>
public sealed class MemberNumberStep : NumberTests<Filter>
{
    private readonly string _name;
    private readonly Aggregate _aggregate;

    internal MemberNumberStep(string name, Aggregate aggregate) => (_name, _aggregate) = (name, aggregate);

    /// <summary>Takes the values that today's members had at an instant, or at the end of a day.</summary>
    public TestStep AsOf(StickleTime time) => new(test => new MemberNumberNode(_name, _aggregate, time, test));

    private protected override Filter With(NumberTest test) => new(new MemberNumberNode(_name, _aggregate, null, test));
}

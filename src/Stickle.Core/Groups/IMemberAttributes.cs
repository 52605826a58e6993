namespace Stickle;

/// <summary>
/// Aggregates a numeric attribute across the current members of a group, such as the users of a company. Each call is one
/// statement, on the connection of the scope's <c>DbContext</c>.
/// </summary>
public interface IMemberAttributes
{
    /// <summary>The aggregate of the members' current values, or of those that they had at a time.</summary>
    /// <param name="group">The group, or a <see cref="StickleSubject"/> that stands for it.</param>
    /// <param name="attribute">The name of the members' attribute.</param>
    /// <param name="asOf">An instant, or a day for the values at its end.</param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <exception cref="StickleInputException">The group's model has no members.</exception>
    Task<MemberAggregate> AggregateAsync(
        IStickleEntity group, string attribute, StickleTime? asOf = null, CancellationToken cancellationToken = default);

    /// <summary>The aggregate of the values in force at the end of each day, in order, with both ends included.</summary>
    /// <exception cref="StickleInputException">
    /// The group's model has no members, or the range is backwards or longer than 36,600 days.
    /// </exception>
    Task<IReadOnlyList<DailyMemberAggregate>> DailyAsync(
        IStickleEntity group, string attribute, DateOnly first, DateOnly last, CancellationToken cancellationToken = default);
}

/// <summary>The numbers that a group's members have for one attribute.</summary>
public sealed record MemberAggregate
{
    internal MemberAggregate(int count, decimal sum, decimal? min, decimal? max) =>
        (Count, Sum, Min, Max) = (count, sum, min, max);

    /// <summary>How many members have a number.</summary>
    public int Count { get; }

    /// <summary>Their total, which is zero with none.</summary>
    public decimal Sum { get; }

    /// <summary>The lowest, if any.</summary>
    public decimal? Min { get; }

    /// <summary>The highest, if any.</summary>
    public decimal? Max { get; }

    /// <summary>The mean, if there are any.</summary>
    public decimal? Avg => Count == 0 ? null : Sum / Count;
}

/// <summary>The members' numbers at the end of one day in the database's zone.</summary>
public sealed record DailyMemberAggregate
{
    internal DailyMemberAggregate(DateOnly day, MemberAggregate members) => (Day, Members) = (day, members);

    /// <summary>The day.</summary>
    public DateOnly Day { get; }

    /// <summary>Their aggregate.</summary>
    public MemberAggregate Members { get; }
}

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
/// <param name="Count">How many members have a number.</param>
/// <param name="Sum">Their total, which is zero with none.</param>
/// <param name="Min">The lowest, if any.</param>
/// <param name="Max">The highest, if any.</param>
public sealed record MemberAggregate(int Count, decimal Sum, decimal? Min, decimal? Max)
{
    /// <summary>The mean, if there are any.</summary>
    public decimal? Avg => Count == 0 ? null : Sum / Count;
}

/// <summary>The members' numbers at the end of one day in the database's zone.</summary>
/// <param name="Day">The day.</param>
/// <param name="Members">Their aggregate.</param>
public sealed record DailyMemberAggregate(DateOnly Day, MemberAggregate Members);

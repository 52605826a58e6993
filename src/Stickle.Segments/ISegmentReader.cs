namespace Stickle;

/// <summary>
/// Reads what is stored about segments. It sees every tenant and only what is committed. For the members as entities, under
/// your own query filters, use <see cref="Filter.Segment(string)"/>.
/// </summary>
public interface ISegmentReader
{
    /// <summary>Every segment, by model and name.</summary>
    Task<IReadOnlyList<SegmentSummary>> ListAsync(CancellationToken cancellationToken = default);

    /// <summary>The segment of a model, such as <c>user</c>, with this class name or saved name. Null if there is none.</summary>
    Task<SegmentSummary?> FindAsync(string model, string name, CancellationToken cancellationToken = default);

    /// <summary>The summary of a segment class.</summary>
    Task<SegmentSummary> GetAsync<TSegment>(CancellationToken cancellationToken = default)
        where TSegment : ISegment;

    /// <summary>One page of members, in the order of their keys.</summary>
    /// <param name="segment">The segment.</param>
    /// <param name="after">The last key of the page before.</param>
    /// <param name="limit">The most members to return.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    Task<IReadOnlyList<SegmentMember>> MembersAsync(
        SegmentSummary segment, string? after = null, int limit = 100, CancellationToken cancellationToken = default);

    /// <summary>Writes every member with its entry time and attributes, as CSV for Excel. The stream is left open.</summary>
    /// <returns>How many members it wrote.</returns>
    Task<long> WriteCsvAsync(SegmentSummary segment, Stream destination, CancellationToken cancellationToken = default);

    /// <summary>Each stay of a subject in any segment, the earliest first.</summary>
    Task<IReadOnlyList<SegmentStay>> HistoryAsync(IStickleEntity subject, CancellationToken cancellationToken = default);

    /// <summary>The figures of each day in a range that the segment's history covers. Today's are those of this moment.</summary>
    /// <param name="segment">The segment.</param>
    /// <param name="first">The first day, in the database's zone.</param>
    /// <param name="last">The last day.</param>
    /// <param name="attributes">Which attributes to aggregate: by default all. With none, the call is much cheaper.</param>
    /// <param name="cancellationToken">Cancels the call.</param>
    Task<IReadOnlyList<DayStatistics>> StatisticsAsync(
        SegmentSummary segment,
        DateOnly first,
        DateOnly last,
        IEnumerable<string>? attributes = null,
        CancellationToken cancellationToken = default);

    /// <summary>As <see cref="StatisticsAsync"/>, for all rows of a model such as <c>user</c>.</summary>
    Task<IReadOnlyList<DayStatistics>> ModelStatisticsAsync(
        string model,
        DateOnly first,
        DateOnly last,
        IEnumerable<string>? attributes = null,
        CancellationToken cancellationToken = default);
}

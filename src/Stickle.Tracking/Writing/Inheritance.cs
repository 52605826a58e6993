using Stickle.Facts;
using Stickle.Storage.Writes;

namespace Stickle.Writing;

/// <summary>What a subject takes over from an anonymous id for the days whose raw events retention has dropped.</summary>
/// <param name="Sessions">The sessions that started on those days.</param>
/// <param name="Daily">The rollups of events and requests.</param>
/// <param name="Metrics">What the rollups count.</param>
internal sealed record Inheritance(
    IReadOnlyList<Session> Sessions, IReadOnlyList<DailyChange> Daily, IReadOnlyList<Metric> Metrics)
{
    public static Inheritance None { get; } = new([], [], []);

    public bool IsEmpty => Sessions.Count + Daily.Count == 0;
}

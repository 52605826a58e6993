using Stickle.Facts;
using Stickle.Time;

namespace Stickle.Segments;

/// <summary>A mark that the segments should look at a subject again. It is stored with the write that calls for it.</summary>
/// <param name="Subject">The key in its stored form.</param>
/// <param name="DueAt">Not before this, so that a worker whose clock is behind the writer's still sees the fact.</param>
/// <param name="Quiet">What follows from it calls no listener.</param>
internal readonly record struct Touch(object Subject, Instant DueAt, bool Quiet)
{
    /// <summary>The <see cref="Segment"/> of a mark for all of the model's segments.</summary>
    public const long EverySegment = 0;

    /// <summary>How far past an export's own time a fact may be dated, and yet be stored before its query runs.</summary>
    public static readonly TimeSpan Slack = TimeSpan.FromSeconds(5);

    // Later facts are left to the scheduled export.
    private static readonly TimeSpan Ahead = TimeSpan.FromDays(1);

    public long Segment { get; init; } = EverySegment;

    /// <summary>Tells a subject's marks apart, so that a pass removes only those that it has seen.</summary>
    public long Token { get; init; } = Random.Shared.NextInt64();

    /// <summary>A mark that is due at once, whatever the clock says.</summary>
    public static Touch Now(object subject, bool quiet = false) => new(subject, Instant.Min, quiet);

    /// <summary>One mark for each subject, and one more for each fact whose time is yet to come.</summary>
    public static List<Touch> Of(IEnumerable<Fact> facts, Instant now)
    {
        var touches = new List<Touch>();
        foreach (var same in facts.GroupBy(fact => (fact.Subject, fact.Quiet)))
        {
            var (subject, quiet) = same.Key;
            touches.Add(new(subject, same.Max(fact => fact.At <= now ? fact.At : Instant.Min), quiet));
            touches.AddRange(same.Select(fact => fact.At).Where(at => at > now && at <= now + Ahead).Distinct()
                .Select(at => new Touch(subject, at, quiet)));
        }

        return touches;
    }
}

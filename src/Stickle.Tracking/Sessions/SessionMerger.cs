using Stickle.Facts;
using Stickle.Storage.Writes;

namespace Stickle.Sessions;

/// <summary>
/// Folds a batch of events into the stored sessions around them. A session is a union of overlapping spans, and a
/// union does not depend on order: a late event extends a session, starts one, or joins two.
/// </summary>
internal sealed class SessionMerger
{
    private readonly TimeSpan _gap;
    private readonly ILookup<object, Session> _moments;

    public SessionMerger(IEnumerable<EventFact> events, IEnumerable<Session> inherited, TimeSpan gap)
    {
        _gap = gap;
        _moments = events
            .Where(fact => !fact.Offline)
            .Select(fact => new Session(fact.Subject, fact.At, fact.At))
            .Concat(inherited)
            .ToLookup(moment => moment.Subject);
        Spans =
        [
            .. _moments.Select(moments => new Session(
                moments.Key,
                moments.Min(at => at.Start) - gap,
                moments.Max(at => at.End) + gap)),
        ];
    }

    /// <summary>For each subject, the time within which a stored session can be affected.</summary>
    public IReadOnlyList<Session> Spans { get; }

    /// <param name="stored">The stored sessions that overlap <see cref="Spans"/>.</param>
    public (List<Session> Removed, List<Session> Added) Merge(List<Session> stored)
    {
        var before = stored.ToLookup(session => session.Subject);
        var after = new List<Session>();
        foreach (var moments in _moments)
        {
            var first = after.Count;
            foreach (var next in moments.Concat(before[moments.Key]).OrderBy(session => session.Start))
            {
                if (after.Count == first || next.Start > after[^1].End + _gap)
                {
                    after.Add(next);
                }
                else if (next.End > after[^1].End)
                {
                    after[^1] = after[^1] with { End = next.End };
                }
            }
        }

        return ([.. stored.Except(after)], [.. after.Except(stored)]);
    }
}

using System.Runtime.InteropServices;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Storage.Writes;
using Stickle.Time;

namespace Stickle.Writing;

/// <summary>Works out what a batch adds to the daily rollup.</summary>
internal static class DailyRollup
{
    /// <summary>
    /// The changes in the order of metric and day, so that the rows which one window reads are stored together.
    /// </summary>
    public static List<DailyChange> Of(
        StoredModel model,
        DayCalendar calendar,
        List<EventFact> events,
        List<Session> removedSessions,
        List<Session> addedSessions)
    {
        var days = new Dictionary<(object Subject, long Metric, int Day), DailyChange>();
        foreach (var fact in events)
        {
            Add(fact.Subject, fact.Metric, fact.At, 1, fact.Value);
            if (fact.Route is { } route)
            {
                Add(fact.Subject, route, fact.At, 1, null);
            }
        }

        removedSessions.ForEach(session => Add(session.Subject, model.Sessions, session.Start, -1, null));
        addedSessions.ForEach(session => Add(session.Subject, model.Sessions, session.Start, 1, null));
        return [.. days.Values.Where(day => day.Occurrences != 0).OrderBy(day => (day.Metric, day.Day))];

        void Add(object subject, Metric metric, Instant at, int occurrences, decimal? value)
        {
            var day = calendar.DayOf(at);
            ref var change = ref CollectionsMarshal.GetValueRefOrAddDefault(days, (subject, metric.Id, day), out _);
            (change.Subject, change.Metric, change.Day) = (subject, metric.Id, day);
            change.Occurrences += occurrences;
            if (value is { } number)
            {
                change.ValueCount++;
                change.Sum = (change.Sum ?? 0) + number;
                change.Min = Math.Min(change.Min ?? number, number);
                change.Max = Math.Max(change.Max ?? number, number);
            }
        }
    }
}

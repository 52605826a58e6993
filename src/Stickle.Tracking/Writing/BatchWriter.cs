using Stickle.Facts;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Sessions;
using Stickle.Storage;
using Stickle.Storage.Writes;

namespace Stickle.Writing;

/// <summary>Stores facts with all that derives from them, in a transaction that its caller has opened.</summary>
internal sealed class BatchWriter(StorageSession session, SchemaGate schema)
{
    private static readonly Comparer<object> KeyOrder = Comparer<object>.Create((left, right) =>
        left is string text ? string.CompareOrdinal(text, (string)right) : ((IComparable)left).CompareTo(right));

    private IFactStore Store => session.Provider.Facts;

    /// <summary>Returns the facts that were new, which leaves out repeats of an identity.</summary>
    public async Task<List<Fact>> WriteAsync(IReadOnlyList<Fact> facts, CancellationToken cancellationToken)
    {
        var stored = new List<Fact>(facts.Count);

        // Every writer takes its locks in the order of model and key, so none waits for another in a circle.
        foreach (var ofModel in facts.GroupBy(fact => fact.Model.Id).OrderBy(group => group.Key))
        {
            stored.AddRange(await WriteAsync(ofModel.First().Model, [.. ofModel], cancellationToken));
        }

        return stored;
    }

    private static IEnumerable<Metric> MetricsOf(StoredModel model, List<Fact> facts) => facts
        .Select(fact => fact.Metric)
        .Concat(facts.OfType<EventFact>().Select(fact => fact.Route).OfType<Metric>())
        .Append(model.Sessions)
        .Distinct();

    private async Task<List<Fact>> WriteAsync(StoredModel model, List<Fact> facts, CancellationToken cancellationToken)
    {
        var seen = new HashSet<(object, Guid)>();
        facts.RemoveAll(fact => fact.Identity is { } identity && !seen.Add((fact.Subject, identity)));
        var claimed = await Store.ClaimAsync(
            session,
            new(
                model,
                [.. facts.Select(fact => fact.Subject).Distinct().Order(KeyOrder)],
                facts.FindAll(fact => fact.Identity is not null),
                [.. MetricsOf(model, facts)]),
            cancellationToken);
        schema.Observe(claimed.Settings);
        facts.RemoveAll(fact => fact.Identity is { } identity && !claimed.NewIdentities.Contains((fact.Subject, identity)));
        if (facts.Count == 0)
        {
            return facts;
        }

        var (calendar, gap) = (claimed.Settings.Calendar, claimed.Settings.SessionGap);
        var events = facts.OfType<EventFact>().ToList();
        var attributes = facts.OfType<AttributeFact>().ToList();
        var merger = new SessionMerger(events, gap);
        var (removed, added) = merger.Merge(
            merger.Spans is [] ? [] : await Store.ReadSessionsAsync(session, model, merger.Spans, cancellationToken));
        await Store.ApplyAsync(
            session,
            new(
                model,
                calendar,
                [
                    .. MetricsOf(model, facts)
                        .Where(metric => IsNew(metric, claimed.KnownMetrics))
                        .OrderBy(metric => metric.Id),
                ],
                events,
                attributes,
                [
                    .. attributes
                        .GroupBy(fact => (fact.Subject, fact.Metric.Id))
                        .Select(values => values.Max(AttributeFact.Precedence)!),
                ],
                removed,
                added,
                DailyRollup.Of(model, calendar, events, removed, added)),
            cancellationToken);
        return facts;
    }

    private static bool IsNew(Metric metric, Dictionary<long, string> known) =>
        !known.TryGetValue(metric.Id, out var name) || (name == metric.Name ? false : throw new StickleInputException(
            $"The name {StoredText.Quote(metric.Name)} hashes to the same id as {StoredText.Quote(name)}. Use another name."));
}

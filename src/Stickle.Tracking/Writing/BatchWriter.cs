using Microsoft.Extensions.DependencyInjection;
using Stickle.Attributes;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Limits;
using Stickle.Listeners;
using Stickle.Models;
using Stickle.Segments;
using Stickle.Sessions;
using Stickle.Storage;
using Stickle.Storage.Writes;

namespace Stickle.Writing;

/// <summary>Stores facts with all that derives from them, in a transaction that its caller has opened.</summary>
internal sealed class BatchWriter(StorageSession session, StickleRuntime runtime)
{
    private readonly List<Fact> _handedOn = [];
    private readonly WrittenFacts _written = [];

    private IFactStore Store => session.Provider.Facts;

    private FactListeners Listeners => field ??= runtime.Services.GetRequiredService<FactListeners>();

    /// <summary>Returns the facts that were new, which leaves out repeats of an identity.</summary>
    public async Task<WrittenFacts> WriteAsync(IReadOnlyList<Fact> facts, CancellationToken cancellationToken)
    {
        var future = FutureLimit.Of(runtime);
        if (facts.Any(fact => future.RefusalOf(fact.At) is not null))
        {
            throw StickleInputException.ForSome(facts, fact => future.RefusalOf(fact.At));
        }

        // Every writer takes its locks in the order of model and key, so none waits for another in a circle.
        // Anonymous ids come first, because those that have been merged hand their facts on.
        foreach (var ofModel in ByModel(facts.Where(fact => fact.Model is AnonymousModel)))
        {
            _written.AddRange(await WriteAsync(ofModel[0].Model, ofModel, Inheritance.None, cancellationToken));
        }

        foreach (var ofModel in ByModel(facts.Where(fact => fact.Model is not AnonymousModel).Concat(_handedOn)))
        {
            _written.AddRange(await WriteAsync(ofModel[0].Model, ofModel, Inheritance.None, cancellationToken));
        }

        return _written;
    }

    private static IEnumerable<List<Fact>> ByModel(IEnumerable<Fact> facts) =>
        facts.GroupBy(fact => fact.Model.Id).OrderBy(group => group.Key).Select(group => group.ToList());

    private static IEnumerable<Metric> MetricsOf(StoredModel model, List<Fact> facts, Inheritance inherited) => facts
        .Select(fact => fact.Metric)
        .Concat(facts.OfType<EventFact>().Select(fact => fact.Route).OfType<Metric>())
        .Concat(inherited.Metrics)
        .Append(model.Sessions)
        .Distinct();

    /// <summary>Writes the facts of one model. The caller holds any subject that inherits.</summary>
    public async Task<List<Fact>> WriteAsync(
        StoredModel model, List<Fact> facts, Inheritance inherited, CancellationToken cancellationToken)
    {
        facts.RemoveAll(IsVisitorsWordOnARow);
        var seen = new HashSet<(object, Guid)>();
        facts.RemoveAll(fact => fact.Identity is { } identity && !seen.Add((fact.Subject, identity)));
        var claimed = await Store.ClaimAsync(
            session,
            new(
                model,
                [.. facts.Select(fact => fact.Subject).Distinct().Order(StoredModel.KeyOrder)],
                facts.FindAll(fact => fact.Identity is not null),
                [.. MetricsOf(model, facts, inherited)]),
            cancellationToken);
        runtime.Schema.Observe(claimed.Settings);
        await DivertAsync(model, facts, claimed, cancellationToken);
        facts.RemoveAll(fact => fact.Identity is { } identity && !claimed.NewIdentities.Contains((fact.Subject, identity)));
        _written.Expired += facts.RemoveAll(fact => fact is EventFact && fact.At < claimed.Settings.RollupsFrom);
        await runtime.Services.GetRequiredService<NameLimits>()
            .ApplyAsync(session, model, facts, claimed.KnownMetrics, cancellationToken);
        await SettleAttributesAsync(model, facts, cancellationToken);
        if (facts.Count == 0 && inherited.IsEmpty)
        {
            return facts;
        }

        var (calendar, gap) = (claimed.Settings.Calendar, claimed.Settings.SessionGap);
        var events = facts.OfType<EventFact>().ToList();
        var attributes = facts.OfType<AttributeFact>().ToList();
        var merger = new SessionMerger(events, inherited.Sessions, gap);
        var (removed, added) = merger.Merge(
            merger.Spans is [] ? [] : await Store.ReadSessionsAsync(session, model, merger.Spans, cancellationToken));

        // Without live segments, an export still needs to know whose changes are no news.
        var touching = runtime.Options.Segments.Live ? facts : facts.Where(fact => fact.Quiet);
        await Store.ApplyAsync(
            session,
            new(
                model,
                calendar,
                [
                    .. MetricsOf(model, facts, inherited)
                        .Where(metric => IsNew(metric, claimed.KnownMetrics))
                        .OrderBy(metric => metric.Id),
                ],
                events.FindAll(fact => fact.At >= claimed.Settings.RawFrom),
                attributes,
                [
                    .. attributes
                        .GroupBy(fact => (fact.Subject, fact.Metric.Id))
                        .Select(values => values.Max(AttributeFact.Precedence)!),
                ],
                removed,
                added,
                [
                    .. DailyRollup.Of(model, calendar, events, removed, added)
                        .Concat(inherited.Daily)
                        .Where(change => !(change.Day < claimed.Settings.RollupsFromDay)),
                ],
                model.IsAnonymous ? [] : Touch.Of(touching, runtime.Now)),
            cancellationToken);
        return facts;
    }

    /// <summary>A visitor's trait must not reach a tracked or computed attribute by way of a merge.</summary>
    private bool IsVisitorsWordOnARow(Fact fact) =>
        fact is AttributeFact && (fact.Moved || fact.Model is AnonymousModel)
        && runtime.Services.GetRequiredService<AttributeCatalog>()
            .IsTrackedOrComputed((fact.Model as AnonymousModel)?.Owner ?? fact.Model, fact.Metric.Name);

    /// <summary>Compares values with the current ones, if a value from a row or a listener calls for that.</summary>
    private async Task SettleAttributesAsync(StoredModel model, List<Fact> facts, CancellationToken cancellationToken)
    {
        var values = facts.OfType<AttributeFact>();
        if (values.Any(fact => fact.FromRow || (!fact.Quiet && !fact.Moved && Listeners.HearsChanges)))
        {
            var wanted = values.Select(fact => (fact.Subject, fact.Metric.Id));
            (await CurrentValues.ReadAsync(session, model, wanted, cancellationToken)).Settle(facts);
        }
    }

    /// <summary>Takes out the facts of merged ids and erased subjects, and undoes what claiming them wrote.</summary>
    private async Task DivertAsync(StoredModel model, List<Fact> facts, Claimed claimed, CancellationToken cancellationToken)
    {
        if (claimed.Merged.Count + claimed.Erased.Count == 0)
        {
            return;
        }

        if (model is AnonymousModel { Owner: var owner })
        {
            _handedOn.AddRange(facts
                .Where(fact => claimed.Merged.ContainsKey(fact.Subject))
                .Select(fact => AnonymousModel.HandOver(fact, owner, owner.StoredKeyFrom(claimed.Merged[fact.Subject]))));
        }

        facts.RemoveAll(fact => claimed.Merged.ContainsKey(fact.Subject));

        // What capture reads from the row of an erased subject, at every refresh, is nothing that anyone sent.
        facts.RemoveAll(fact => fact is AttributeFact { FromRow: true } && claimed.Erased.Contains(fact.Subject));
        _written.Erased += facts.RemoveAll(fact => claimed.Erased.Contains(fact.Subject));
        var tables = session.Tables.For(model);
        await session.ExecuteAsync(
            $"""
            DELETE FROM {tables.Identities} WHERE {Of([.. claimed.Merged.Keys, .. claimed.Erased])};
            DELETE FROM {tables.Subjects} WHERE {Of(claimed.Erased)}
            """,
            cancellationToken);

        Sql Of(HashSet<object> subjects) =>
            $"model = {model.Id} AND {session.Provider.Dialect.IsOneOf($"subject", model.KeyType, subjects)}";
    }

    private static bool IsNew(Metric metric, Dictionary<long, string> known) =>
        !known.TryGetValue(metric.Id, out var name) || (name == metric.Name ? false : throw new StickleInputException(
            $"The name {StoredText.Quote(metric.Name)} hashes to the same id as {StoredText.Quote(name)}. Use another name."));
}

using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Operations;
using Stickle.Storage;

namespace Stickle.Limits;

/// <summary>
/// Bounds the distinct event names and paths of a model. Writers do not wait for one another to count, so several at once
/// can pass a limit by the names that they are adding.
/// </summary>
internal sealed partial class NameLimits(StickleRuntime runtime, ILogger<NameLimits> logger)
{
    public const string OtherPaths = "/(other)";

    private const int FewPaths = 1_000;

    private static readonly TimeSpan RecountAfter = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<int, (long Paths, bool Full, long CountedAt)> _paths = [];
    private readonly ConcurrentDictionary<int, bool> _warned = [];

    public static StickleInputException Refusal(StoredModel model, string name, int limit) => new(
        $"The event name {StoredText.Quote(name)} is new, and would take {model.Name} past {limit} distinct names. " +
        "Put what varies in the event's properties, or raise Stickle:Limits:EventNames.")
    {
        Reason = RejectReason.TooManyNames,
    };

    /// <summary>Refuses the events whose names are one too many, and files requests for such paths under another.</summary>
    /// <param name="session">The writer's.</param>
    /// <param name="model">The model of every fact.</param>
    /// <param name="facts">Changed in place. Moved facts were admitted once, and are left alone.</param>
    /// <param name="known">The stored metrics among those of the facts.</param>
    /// <param name="cancellationToken">Stops counting.</param>
    public async Task ApplyAsync(
        StorageSession session,
        StoredModel model,
        List<Fact> facts,
        Dictionary<long, string> known,
        CancellationToken cancellationToken)
    {
        var unknown = facts
            .Where(fact => fact is EventFact { Moved: false, IsOwnRoute: false } && !known.ContainsKey(fact.Metric.Id))
            .Select(fact => fact.Metric)
            .Distinct()
            .ToLookup(metric => metric.Kind, metric => metric.Name);
        if (unknown.Contains(MetricKind.Event))
        {
            var limit = runtime.Options.Limits.EventNames;
            var room = limit - await CountAsync(session, model, MetricKind.Event, cancellationToken);
            if (unknown[MetricKind.Event].Skip((int)Math.Max(room, 0)).ToHashSet() is { Count: > 0 } refused)
            {
                throw StickleInputException.ForSome(facts, fact =>
                    fact.Metric.Kind == MetricKind.Event && refused.Contains(fact.Metric.Name)
                    && (fact.Model.Id == model.Id || (fact.Model as AnonymousModel)?.Owner.Id == model.Id)
                        ? Refusal(model, fact.Metric.Name, limit)
                        : null);
            }
        }

        if (unknown[MetricKind.Request].ToList() is [_, ..] paths)
        {
            Fold(model, facts, [.. paths.Skip(await AdmitPathsAsync(session, model, paths.Count, cancellationToken))]);
        }
    }

    private static Task<long> CountAsync(
        StorageSession session,
        StoredModel model,
        MetricKind kind,
        CancellationToken cancellationToken) =>
        session.NumberAsync(
            $"SELECT count(*) FROM {session.Tables.Metrics} WHERE model = {model.Id} AND kind = {(short)kind}",
            cancellationToken);

    // A crawler brings new paths with every batch, so many are counted only now and then, and before the first is turned away.
    private async Task<int> AdmitPathsAsync(
        StorageSession session, StoredModel model, int wanted, CancellationToken cancellationToken)
    {
        var limit = runtime.Options.Limits.Paths;
        if (!_paths.TryGetValue(model.Id, out var tally)
            || tally.Paths < FewPaths
            || Stopwatch.GetElapsedTime(tally.CountedAt) > RecountAfter
            || (!tally.Full && tally.Paths + wanted > limit))
        {
            var paths = await CountAsync(session, model, MetricKind.Request, cancellationToken);
            tally = (paths, paths >= limit, Stopwatch.GetTimestamp());
        }

        var admitted = (int)Math.Clamp(limit - tally.Paths, 0, wanted);
        _paths[model.Id] = tally with { Paths = tally.Paths + admitted };
        return admitted;
    }

    private void Fold(StoredModel model, List<Fact> facts, HashSet<string> paths)
    {
        if (paths.Count > 0 && _warned.TryAdd(model.Id, true))
        {
            LogPathsFull(model.Name, runtime.Options.Limits.Paths);
        }

        var other = Metric.Of(model.Id, MetricKind.Request, OtherPaths);
        for (var i = 0; i < facts.Count && paths.Count > 0; i++)
        {
            if (facts[i] is EventFact { Metric.Kind: MetricKind.Request, IsOwnRoute: false } request
                && paths.Contains(request.Metric.Name))
            {
                facts[i] = request with { Metric = request.Route ?? other, Route = null };
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The model {Model} has {Limit} distinct paths, so new ones count under their route, or else under /(other). " +
        "See Stickle:Limits:Paths.")]
    private partial void LogPathsFull(string model, int limit);
}

using System.Data.Common;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Segments;
using Stickle.Time;

namespace Stickle.Storage.Writes;

/// <summary>The steps of writing facts, in their order. They all run in the session's transaction.</summary>
internal interface IFactStore
{
    /// <summary>
    /// Limits the wait for locks in a transaction of Stickle's own, and returns its id if the database has one. A database
    /// whose connection can break also stores the mark.
    /// </summary>
    Task<string?> BeginAsync(StorageSession session, TimeSpan lockTimeout, CommitMark? mark, CancellationToken cancellationToken);

    /// <summary>Takes the subjects for this transaction, and then the facts' identities.</summary>
    Task<Claimed> ClaimAsync(StorageSession session, Claim claim, CancellationToken cancellationToken);

    /// <summary>The stored sessions that overlap these spans of time, one span for each subject.</summary>
    Task<List<Session>> ReadSessionsAsync(
        StorageSession session, StoredModel model, IReadOnlyList<Session> spans, CancellationToken cancellationToken);

    Task ApplyAsync(StorageSession session, Changes changes, CancellationToken cancellationToken);

    /// <summary>Stores marks that come with no facts, but none for an erased subject.</summary>
    Task TouchAsync(StorageSession session, StoredModel model, IReadOnlyList<Touch> touches, CancellationToken cancellationToken);

    Task RemoveTouchesAsync(
        StorageSession session, StoredModel model, IReadOnlyList<Touch> touches, CancellationToken cancellationToken);

    /// <summary>Whether a transaction whose connection broke was committed, or null while that is undecided.</summary>
    Task<bool?> WasCommittedAsync(
        StorageSession session, string transactionId, CommitMark mark, CancellationToken cancellationToken);
}

/// <param name="Model">The model of every subject.</param>
/// <param name="Subjects">Distinct and in key order, which keeps writers from deadlocking.</param>
/// <param name="Identified">The facts that have an identity, no two alike.</param>
/// <param name="Metrics">The metrics that the facts use.</param>
internal sealed record Claim(
    StoredModel Model,
    IReadOnlyList<object> Subjects,
    IReadOnlyList<Fact> Identified,
    IReadOnlyList<Metric> Metrics)
{
    /// <summary>
    /// A query for the subjects that take no facts, being erased or merged. It runs once they are held, so it sees
    /// the work of whoever held them before.
    /// </summary>
    public Sql Diverted(StorageProvider provider) => $"""
        SELECT subject, merged_into FROM {provider.Tables.For(Model).Subjects} held
        WHERE {(Model.IsAnonymous ? (Sql)$"TRUE" : Tombstone.AnyExists(provider))}
            AND model = {Model.Id} AND {provider.Dialect.IsOneOf($"subject", Model.KeyType, Subjects)}
            AND (merged_into IS NOT NULL OR {Tombstone.Exists(provider, Model, $"held.subject")})
        """;
}

/// <param name="Settings">As they stand now that the subjects are held, when no rebuild can change them.</param>
/// <param name="NewIdentities">Those that were not stored before.</param>
/// <param name="KnownMetrics">The stored name of each claimed metric that has one.</param>
internal sealed record Claimed(
    DatabaseSettings Settings, HashSet<(object Subject, Guid Identity)> NewIdentities, Dictionary<long, string> KnownMetrics)
{
    /// <summary>The claimed subjects that have a tombstone.</summary>
    public HashSet<object> Erased { get; } = [];

    /// <summary>The claimed anonymous ids that have been merged, each with the text of its subject's key.</summary>
    public Dictionary<object, string> Merged { get; } = [];

    /// <summary>Takes in a row of <see cref="Claim.Diverted"/>.</summary>
    public void Divert(StoredModel model, DbDataReader row) =>
        _ = row.IsDBNull(1) ? Erased.Add(model.ReadKey(row, 0)) : Merged.TryAdd(row.GetString(0), row.GetString(1));
}

internal readonly record struct Session(object Subject, Instant Start, Instant End);

/// <summary>What to add to one daily rollup. Only sessions, which can merge, have negative occurrences.</summary>
internal record struct DailyChange(
    object Subject, long Metric, int Day, int Occurrences, int ValueCount, decimal? Sum, decimal? Min, decimal? Max);

/// <param name="Model">The model of every subject.</param>
/// <param name="Calendar">The database's days.</param>
/// <param name="NewMetrics">In id order.</param>
/// <param name="Events">The raw rows.</param>
/// <param name="Attributes">The history rows.</param>
/// <param name="LatestAttributes">
/// For each subject and attribute, the one of <paramref name="Attributes"/> that takes precedence.
/// </param>
/// <param name="RemovedSessions">Stored sessions that have grown or merged.</param>
/// <param name="AddedSessions">What replaces them, and new ones.</param>
/// <param name="Daily">One for each subject, metric and day.</param>
/// <param name="Touches">The marks for live segments.</param>
internal sealed record Changes(
    StoredModel Model,
    DayCalendar Calendar,
    IReadOnlyList<Metric> NewMetrics,
    IReadOnlyList<EventFact> Events,
    IReadOnlyList<AttributeFact> Attributes,
    IReadOnlyList<AttributeFact> LatestAttributes,
    IReadOnlyList<Session> RemovedSessions,
    IReadOnlyList<Session> AddedSessions,
    IReadOnlyList<DailyChange> Daily,
    IReadOnlyList<Touch> Touches)
{
    /// <summary>The times of the first and the last new value of each subject's attribute.</summary>
    public List<(object Subject, long Metric, Instant First, Instant Last)> AttributeSpans() =>
    [
        .. from fact in Attributes
           group fact.At by (fact.Subject, Metric: fact.Metric.Id) into times
           select (times.Key.Subject, times.Key.Metric, times.Min(), times.Max()),
    ];
}

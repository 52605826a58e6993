using Stickle.Hosting;
using Stickle.Models;
using Stickle.Operations;
using Stickle.Storage;
using Stickle.Writing;

namespace Stickle.Anonymous;

/// <summary>
/// Moves an anonymous id's history to a subject, once. The link is kept on the id's own row, which is also its write lock,
/// so a fact is either stored before the merge and moved by it, or finds the link and is handed on.
/// </summary>
internal sealed class AnonymousMerger(StickleRuntime runtime)
{
    /// <summary>Merges in a transaction of its own.</summary>
    /// <param name="model">The subject's model.</param>
    /// <param name="anonymousId">An id of <see cref="StickleModel.Anonymous"/>, with or without a history.</param>
    /// <param name="subject">The subject's key in its stored form.</param>
    /// <param name="cancellationToken">Abandons the merge.</param>
    public Task<MergeResult> MergeAsync(
        StickleModel model, string anonymousId, object subject, CancellationToken cancellationToken)
    {
        var id = model.Anonymous.ParseKey(anonymousId);
        return StickleTelemetry.TraceAsync("stickle.merge", _ => PoliteTransaction.RunAsync(
            runtime, session => MergeAsync(session, model, id, subject, cancellationToken), cancellationToken));
    }

    /// <summary>For those of the ids that are merged, the stored text of their subject's key. It takes no lock.</summary>
    public async Task<Dictionary<string, string>> OwnersAsync(
        StickleModel model, IEnumerable<string> anonymousIds, CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var visitors = new SubjectRows(session, model.Anonymous, [.. anonymousIds.Distinct()]);
        var links = await session.QueryAsync(
            $"SELECT subject, merged_into FROM {visitors.Subjects} AND merged_into IS NOT NULL",
            row => (row.GetString(0), row.GetString(1)),
            cancellationToken);
        return links.ToDictionary();
    }

    private async Task<MergeResult> MergeAsync(
        StorageSession session, StickleModel model, string id, object subject, CancellationToken cancellationToken)
    {
        var (visitor, known) = (new SubjectRows(session, model.Anonymous, [id]), new SubjectRows(session, model, [subject]));
        var (held, key) = (await visitor.HoldAsync(cancellationToken), StoredModel.StoredKeyText(subject));
        if (held.Merged.TryGetValue(id, out var owner))
        {
            return new(owner == key ? MergeOutcome.AlreadyMerged : MergeOutcome.BelongsToAnother);
        }

        if (held.Erased.Count > 0)
        {
            return new(MergeOutcome.Erased);
        }

        if ((await known.HoldAsync(cancellationToken)).Erased.Count > 0)
        {
            await visitor.EraseAsync(cancellationToken);
            return new(MergeOutcome.Erased);
        }

        var hasHistory = await session.NumberAsync(
            $"""
            UPDATE {session.Tables.For(model.Anonymous).Subjects} SET merged_into = {key}
            WHERE model = {model.Anonymous.Id} AND subject = {id};
            SELECT EXISTS (SELECT 1 FROM {visitor.Daily}) OR EXISTS (SELECT 1 FROM {visitor.AttributeHistory})
            """,
            cancellationToken);
        if (hasHistory == 0)
        {
            return new(MergeOutcome.Merged);
        }

        var (facts, older) = await new VisitorHistory(session, visitor, model, subject).ReadAsync(cancellationToken);
        var gained = await new BatchWriter(session, runtime).WriteAsync(model, facts, older, cancellationToken);
        await session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.For(model).Identities} (subject, identity, at, model)
            SELECT {subject}, identity, at, {model.Id} FROM {visitor.Identities} ON CONFLICT DO NOTHING
            """,
            cancellationToken);
        await visitor.EmptyAsync(cancellationToken);
        return new(MergeOutcome.Merged, gained.Count);
    }
}

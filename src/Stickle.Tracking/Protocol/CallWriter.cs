using Microsoft.AspNetCore.Http;
using Stickle.Anonymous;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Queueing;
using Stickle.Requests;
using Stickle.Storage;
using Stickle.Writing;

namespace Stickle.Protocol;

/// <summary>
/// Stores a call's messages, and returns once they are all committed or rejected. Every step is safe to repeat, so whatever
/// else goes wrong, the sender is asked to send the whole call again.
/// </summary>
internal sealed class CallWriter(
    StickleRuntime runtime, FactQueue queue, FactWriter writer, AnonymousMerger merger, UserModels models)
{
    /// <summary>Null in an app.</summary>
    public MembershipStore? Memberships { get; set; }

    /// <summary>Whether Stickle's own record of subjects is the table of users and groups, as it is with no app.</summary>
    public bool KeepsRows { get; set; }

    public async Task StoreAsync(List<MessageChanges> messages, Receipt receipt, CancellationToken aborted)
    {
        var facts = messages.Sum(message => message.Facts.Count);
        if (!queue.HasRoomFor(facts))
        {
            throw RefusedCall.QueueFull(facts);
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        patience.CancelAfter(runtime.Options.Protocol.CommitTimeout);
        try
        {
            await StoreAllAsync(messages, receipt, patience.Token).WaitAsync(patience.Token);
        }
        catch (Exception error) when (!aborted.IsCancellationRequested)
        {
            throw new RefusedCall(
                StatusCodes.Status503ServiceUnavailable,
                "The database has not confirmed this batch. Send it again, with the same message ids.",
                retryAfterSeconds: 2,
                error is OperationCanceledException ? null : error)
            {
                // They are still queued, and the queue counts any that it loses.
                Facts = 0,
            };
        }
    }

    private async Task StoreAllAsync(List<MessageChanges> messages, Receipt receipt, CancellationToken cancellationToken)
    {
        var refusals = await Task.WhenAll(messages.Select(message => RefusalOfAsync(
            Task.WhenAll(message.Facts.Select(fact => queue.StoreAsync(fact, cancellationToken))))));
        foreach (var (message, refusal) in messages.Zip(refusals).Where(pair => pair.Second is not null))
        {
            receipt.Reject(message.Index, message.MessageId, refusal!, isCounted: true);
        }

        var pairs = messages.Select(message => message.Membership).OfType<(object, string)>().Distinct().ToList();
        if (Memberships is { } store && pairs.Count > 0)
        {
            await store.AddAsync(pairs, cancellationToken);
        }

        if (KeepsRows)
        {
            await AddRowsAsync(messages, cancellationToken);
        }

        await MergeAsync(messages.FindAll(message => message.Merge is not null), receipt, cancellationToken);
    }

    // A fact makes its subject's row. Someone who is only named must have one too, to be among those who never did a thing.
    private async Task AddRowsAsync(List<MessageChanges> messages, CancellationToken cancellationToken)
    {
        var named = messages.Where(message => message.Facts is [] && message.Membership is null)
            .Select(message => message.Introduced).OfType<Subject>().Distinct();
        foreach (var keys in named.GroupBy(subject => subject.Model, subject => subject.Key))
        {
            await using var session = await runtime.OpenAsync(cancellationToken);
            await session.AtomicallyAsync(
                async () => await new SubjectRows(session, keys.Key, [.. keys]).HoldAsync(cancellationToken), cancellationToken);
        }
    }

    // SDKs repeat both ids in every identify, so most of these are merged already, and one read saves a transaction for each.
    private async Task MergeAsync(List<MessageChanges> messages, Receipt receipt, CancellationToken cancellationToken)
    {
        if (messages.Count == 0)
        {
            return;
        }

        var model = models.RequiredUser;
        var ids = messages.Select(message => message.Merge!.Value.AnonymousId);
        var owners = await merger.OwnersAsync(model, ids, cancellationToken);
        foreach (var message in messages)
        {
            var (id, user) = message.Merge!.Value;
            var key = StoredModel.StoredKeyText(user);
            var isAnothers = owners.TryGetValue(id, out var owner) && owner != key;
            if (owner is null)
            {
                var merge = merger.MergeAsync(model, id, user, cancellationToken);
                if (await RefusalOfAsync(merge) is { } refusal)
                {
                    receipt.Reject(message.Index, message.MessageId, refusal);
                    continue;
                }

                isAnothers = (await merge).Outcome == MergeOutcome.BelongsToAnother;
                if (!isAnothers)
                {
                    owners[id] = key;
                }
            }

            // An identify from a shared device still has its traits.
            if (isAnothers && message.IsAlias)
            {
                var taken = new StickleInputException($"The id {StoredText.Quote(id)} is already merged into another user.");
                receipt.Reject(message.Index, message.MessageId, taken);
            }
        }
    }

    // Only if every failure is one that a retry would meet again.
    private async Task<Exception?> RefusalOfAsync(Task write)
    {
        try
        {
            await write;
            return null;
        }
        catch (Exception error)
            when (write.Exception?.InnerExceptions.All(cause => writer.Classify(cause) == Failure.BadData) == true)
        {
            return error;
        }
    }
}

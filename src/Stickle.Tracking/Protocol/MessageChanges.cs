using Stickle.Facts;
using Stickle.Requests;

namespace Stickle.Protocol;

/// <summary>What one message asks for, checked and ready to store.</summary>
internal sealed record MessageChanges(int Index, string? MessageId, IReadOnlyList<Fact> Facts)
{
    /// <summary>An anonymous id, and the stored key of the user whom it turned out to be.</summary>
    public (string AnonymousId, object User)? Merge { get; init; }

    /// <summary>Whether the merge is all that it asks for.</summary>
    public bool IsAlias { get; init; }

    public (object User, string Group)? Membership { get; init; }

    /// <summary>The user or group that it introduces, even if it says nothing of them.</summary>
    public Subject? Introduced { get; init; }
}

/// <summary>Puts users in groups. Only a database with no app has one: an app's relationships are its own.</summary>
internal sealed record MembershipStore(Func<IReadOnlyList<(object User, string Group)>, CancellationToken, Task> AddAsync);

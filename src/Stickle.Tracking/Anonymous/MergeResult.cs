namespace Stickle.Anonymous;

internal enum MergeOutcome
{
    /// <summary>The id now belongs to the subject.</summary>
    Merged,

    /// <summary>It belonged to this subject already.</summary>
    AlreadyMerged,

    /// <summary>It belongs to someone else who used the same browser, and stays theirs.</summary>
    BelongsToAnother,

    /// <summary>The subject or the id has been erased. The id has no history now, and takes no more facts.</summary>
    Erased,
}

/// <param name="Outcome">What became of the id.</param>
/// <param name="Facts">How many events, requests and attribute values the subject gained.</param>
internal readonly record struct MergeResult(MergeOutcome Outcome, int Facts = 0);

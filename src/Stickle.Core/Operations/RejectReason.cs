namespace Stickle.Operations;

/// <summary>Why a fact was not accepted. The names, in snake case, are the values of a metric's tag.</summary>
internal enum RejectReason
{
    /// <summary>It is malformed, or past a limit with no reason of its own.</summary>
    Invalid,
    TooLarge,
    TooManyNames,
    FutureTime,

    /// <summary>Its subject has been erased.</summary>
    Erased,

    /// <summary>It is older than anything that retention keeps.</summary>
    Expired,

    /// <summary>Its sender had no valid key or sign-in.</summary>
    Unauthorized,

    /// <summary>Its sender was told to try again later.</summary>
    Overloaded,
}

/// <summary>Why an accepted fact was lost.</summary>
internal enum DropReason
{
    QueueFull,
    Database,
    Shutdown,
}

/// <summary>Why a handler of facts did not see a notification through.</summary>
internal enum MissReason
{
    Failed,
    Timeout,
    QueueFull,
    Shutdown,

    /// <summary>The app ended the transaction past EF, which hides whether it committed.</summary>
    UnknownOutcome,
}

using System.Diagnostics;
using Stickle.Facts;

namespace Stickle.Queueing;

/// <summary>A fact on its way to the database, and whoever waits for it.</summary>
internal sealed class QueuedFact(Fact fact, TaskCompletionSource? caller, FlushGroup group)
{
    private readonly long _queuedAt = Stopwatch.GetTimestamp();

    public Fact Fact => fact;

    public TaskCompletionSource? Caller => caller;

    public FlushGroup Group => group;

    public (int Model, object Key) Subject => (fact.Model.Id, fact.Subject);

    public TimeSpan Age => Stopwatch.GetElapsedTime(_queuedAt);
}

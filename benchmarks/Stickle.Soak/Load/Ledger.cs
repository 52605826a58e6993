using System.Collections.Concurrent;

namespace Stickle.Soak;

/// <summary>What the caller knows of an event.</summary>
internal enum Outcome
{
    /// <summary>The call failed or got no answer. The event may be there, once.</summary>
    Unknown,

    Acknowledged,

    RolledBack,
}

/// <summary>Every event that was sent, kept by the process that no fault touches.</summary>
internal sealed class Ledger
{
    private readonly ConcurrentDictionary<long, (Payment Payment, Outcome Outcome)> _entries = [];
    private long _last;
    private long _resent;

    public IEnumerable<(Payment Payment, Outcome Outcome)> Entries => _entries.Values;

    /// <summary>One in five is late by up to five days, which reopens rollups and joins sessions.</summary>
    public Payment Open(Random random, int? user = null)
    {
        var payment = new Payment(
            Interlocked.Increment(ref _last),
            user ?? random.Next(ShopDb.UserCount) + 1,
            random.Next(-10_000, 10_001) / 100m,
            random.Next(5) == 0 ? DateTimeOffset.UtcNow.AddMinutes(-random.Next(5 * 24 * 60)) : null);
        Note(payment, Outcome.Unknown);
        return payment;
    }

    public void Note(Payment payment, Outcome outcome) => _entries[payment.Number] = (payment, outcome);

    public void NoteResending() => Interlocked.Increment(ref _resent);

    public override string ToString() =>
        $"{Count(Outcome.Acknowledged):N0} acknowledged, {Count(Outcome.RolledBack):N0} rolled back, "
        + $"{Count(Outcome.Unknown):N0} in doubt; {_resent:N0} calls were sent again";

    private int Count(Outcome outcome) => Entries.Count(entry => entry.Outcome == outcome);
}

using System.Globalization;

namespace Stickle.Time;

/// <summary>
/// Microseconds since the Unix epoch. Unlike <see cref="DateTime"/>, it can step past either end of the calendar.
/// </summary>
internal readonly record struct Instant(long Microseconds) : IComparable<Instant>
{
    private static readonly long Epoch = DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>No stored instant is earlier.</summary>
    public static Instant Min { get; } = From(DateTime.MinValue);

    /// <summary>Every stored instant is earlier.</summary>
    public static Instant Max { get; } = From(DateTime.MaxValue).Next;

    public Instant Next => new(Microseconds + 1);

    public DateTime Utc => this >= Max
        ? DateTime.SpecifyKind(DateTime.MaxValue, DateTimeKind.Utc)
        : new(Math.Max(0, Microseconds + Epoch) * TimeSpan.TicksPerMicrosecond, DateTimeKind.Utc);

    public static Instant From(DateTimeOffset time) => new((time.UtcTicks / TimeSpan.TicksPerMicrosecond) - Epoch);

    public static Instant From(DateTime time) =>
        new(((time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks / TimeSpan.TicksPerMicrosecond) - Epoch);

    public static Instant Earlier(Instant left, Instant right) => left < right ? left : right;

    public static Instant Later(Instant left, Instant right) => left > right ? left : right;

    public static Instant operator +(Instant at, TimeSpan span) =>
        new(at.Microseconds + (span.Ticks / TimeSpan.TicksPerMicrosecond));

    public static Instant operator -(Instant at, TimeSpan span) =>
        new(at.Microseconds - (span.Ticks / TimeSpan.TicksPerMicrosecond));

    public static bool operator <(Instant left, Instant right) => left.Microseconds < right.Microseconds;

    public static bool operator >(Instant left, Instant right) => left.Microseconds > right.Microseconds;

    public static bool operator <=(Instant left, Instant right) => left.Microseconds <= right.Microseconds;

    public static bool operator >=(Instant left, Instant right) => left.Microseconds >= right.Microseconds;

    public int CompareTo(Instant other) => Microseconds.CompareTo(other.Microseconds);

    public override string ToString() => Utc.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture);
}

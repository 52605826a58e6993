using System.Globalization;
using System.Text.Json.Nodes;

namespace Stickle.Tests.Recount;

/// <summary>A time in a filter: a whole day, or else the instant <see cref="First"/>.</summary>
internal sealed record Bound(StickleTime Fluent, string Json, DateTimeOffset First, DateOnly? Day = null, bool IsNow = false)
{
    public static Bound Any(Random random, World world) => random.Next(7) switch
    {
        0 or 1 => Of(world.AnyDay(random), world),
        2 => Ago(TimeSpan.Zero, world),
        3 => Ago(world.Now - world.AnyInstant(random), world),
        _ => Of(world.AnyInstant(random), random),
    };

    public static Bound Of(DateOnly day, World world) => new(day, $"{day:O}", world.StartOf(day), day);

    public static Bound Of(DateTimeOffset instant, Random random)
    {
        var elsewhere = instant.ToOffset(TimeSpan.FromMinutes(random.Pick(0, 120, -210)));
        return new(random.OneIn(2) ? (StickleTime)elsewhere : instant.UtcDateTime, $"{elsewhere:O}", instant);
    }

    public static Bound Ago(TimeSpan span, World world)
    {
        var json = span == TimeSpan.Zero ? "now"
            : span.Ticks % TimeSpan.TicksPerDay == 0 ? FormattableString.Invariant($"{-span.Days}d")
            : span.Ticks % TimeSpan.TicksPerHour == 0 ? FormattableString.Invariant($"{-span.TotalHours}h")
            : span.Ticks % TimeSpan.TicksPerMinute == 0 ? FormattableString.Invariant($"{-span.TotalMinutes}m")
            : (-span.Ticks / 1e7m).ToString("0.######", CultureInfo.InvariantCulture) + "s";
        return new(StickleTime.Ago(span), json, world.Now - span, IsNow: span == TimeSpan.Zero);
    }
}

/// <summary>A window, with its length where it can be given to <c>InLast</c>.</summary>
internal sealed record Period(World World, Bound Start, Bound End, TimeSpan? Last = null)
{
    public (StickleTime, StickleTime) Fluent => (Start.Fluent, End.Fluent);

    public static Period Any(Random random, World world)
    {
        if (random.OneIn(5))
        {
            var last = TimeSpan.FromHours(random.Pick(1, 24, 7 * 24, 30 * 24, 45 * 24, 47 * 24, 90 * 24, 400 * 24));
            return new(world, Bound.Ago(last, world), Bound.Ago(TimeSpan.Zero, world), last);
        }

        var one = Bound.Any(random, world);
        var other = random.Next(6) switch
        {
            0 => Bound.Of(world.DayOf(one.First).AddDays(random.Next(-2, 3)), world),
            1 => Bound.Of(one.First.AddHours(random.Next(-30, 31)), random),
            _ => Bound.Any(random, world),
        };
        return one.First <= other.First ? new(world, one, other) : new(world, other, one);
    }

    public JsonArray Json() => [Start.Json, End.Json];

    public bool Holds(DateTimeOffset instant) =>
        (Start.Day is { } day ? World.DayOf(instant) >= day : instant >= Start.First) && NotPast(instant);

    public bool NotPast(DateTimeOffset instant) =>
        End.Day is { } day ? World.DayOf(instant) <= day : instant < End.First || (End.IsNow && instant == End.First);
}

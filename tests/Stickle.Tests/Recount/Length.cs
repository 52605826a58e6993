namespace Stickle.Tests.Recount;

/// <summary>A random length of time, which often meets the distance between two facts exactly.</summary>
internal sealed record Length(TimeSpan Span, string Json)
{
    public static Length Any(Random random, World world)
    {
        var usual = random.Pick(
            world.SessionGap,
            world.SessionGap * 2,
            TimeSpan.FromDays(random.Pick(1, 7, 30, 60)),
            (random.Pick(world.Edges) - random.Pick(world.Edges)).Duration());
        return Of(usual + TimeSpan.FromMicroseconds(random.Pick(0, 0, 0, 1, -1)), world);
    }

    public static Length Of(TimeSpan span, World world) => span > TimeSpan.Zero
        ? new(span, Bound.Ago(span, world).Json[1..])
        : Of(TimeSpan.FromMicroseconds(1), world);
}

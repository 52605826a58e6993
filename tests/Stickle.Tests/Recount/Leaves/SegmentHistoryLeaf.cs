namespace Stickle.Tests.Recount.Leaves;

internal sealed class SegmentHistoryLeaf : LeafKind
{
    public override bool CanAsk(World world) => world.Segments.Count > 0;

    public override Question Ask(Random random, World world)
    {
        var name = random.Pick(world.Segments);
        if (random.OneIn(3))
        {
            var time = random.OneIn(2) ? NearAnExport(random, world) : Bound.Any(random, world);
            return new(
                Filter.Segment(name).WasInSegmentAt(time.Fluent),
                new() { ["segment"] = name, ["is"] = "wasIn", ["asOf"] = time.Json },
                subject => subject.Transitions.FindLast(change => change.Segment == name
                    && (time.Day is { } day ? world.DayOf(change.At) <= day : change.At <= time.First)).Entered);
        }

        var (entered, one, other) = (random.OneIn(2), NearAnExport(random, world), NearAnExport(random, world));
        var period = random.OneIn(3) ? Period.Any(random, world)
            : one.First <= other.First ? new(world, one, other)
            : new(world, other, one);
        var step = entered ? Filter.Segment(name).EnteredSegment() : Filter.Segment(name).ExitedSegment();
        return new(
            period.Last is { } last ? step.InLast(last) : step.BetweenDates(period.Start.Fluent, period.End.Fluent),
            new() { ["segment"] = name, ["is"] = entered ? "entered" : "exited", ["during"] = period.Json() },
            subject => subject.Transitions.Exists(
                change => change.Segment == name && change.Entered == entered && period.Holds(change.At)));
    }

    private static Bound NearAnExport(Random random, World world) => Bound.Ago(
        TimeSpan.FromHours(random.Next(2)) + TimeSpan.FromMicroseconds(random.Next(-1, 2)), world);
}

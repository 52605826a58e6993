namespace Stickle.Tests.Recount.Leaves;

internal sealed class SegmentLeaf : LeafKind
{
    public override bool CanAsk(World world) => world.Segments.Count > 0;

    public override Question Ask(Random random, World world)
    {
        var name = random.Pick(world.Segments);
        var target = Filter.Segment(name);
        var (word, fluent, matches) = random.Pick<(string, Filter, Func<Subject, bool>)>(
            ("in", target.IsInSegment(), subject => subject.Segments.Contains(name)),
            ("notIn", target.IsNotInSegment(), subject => !subject.Segments.Contains(name)),
            ("hasBeenIn", target.HasBeenInSegment(), subject => subject.SegmentsEver.Contains(name)),
            ("neverBeenIn", target.NeverBeenInSegment(), subject => !subject.SegmentsEver.Contains(name)));
        return new(fluent, new() { ["segment"] = name, ["is"] = word }, matches);
    }
}

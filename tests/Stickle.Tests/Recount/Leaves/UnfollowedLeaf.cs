namespace Stickle.Tests.Recount.Leaves;

internal sealed class UnfollowedLeaf : LeafKind
{
    public override int Weight => 3;

    public override Question Ask(Random random, World world)
    {
        var (did, period) = (Selection.Any(random, world), Period.Any(random, world));
        var next = random.OneIn(4) ? did : Selection.Any(random, world);

        // Sometimes a subject's time runs out just now, or just after.
        var within = random.OneIn(3) && did.TimesOf(random.Pick(world.Subjects)).FindAll(period.Holds) is [var first, ..]
            ? Length.Of(world.Now - first + TimeSpan.FromMicroseconds(random.Next(2)), world)
            : Length.Any(random, world);
        var fluent = Filter.Did(did.Fluent).NotFollowedBy(next.Fluent, within.Span);
        return new(
            period.Last is { } last ? fluent.InLast(last) : fluent.BetweenDates(period.Start.Fluent, period.End.Fluent),
            new() { ["did"] = did.Step(), ["notFollowedBy"] = next.Step(), ["within"] = within.Json, ["during"] = period.Json() },
            subject => next.TimesOf(subject) is var later && did.TimesOf(subject).Exists(start =>
                period.Holds(start)
                && start + within.Span <= world.Now
                && !later.Exists(at => at > start && at <= start + within.Span)));
    }
}

namespace Stickle.Tests.Recount.Leaves;

internal sealed class AggregateLeaf : LeafKind
{
    public override int Weight => 12;

    public override Question Ask(Random random, World world)
    {
        var (tally, period) = (Tally.Any(random, world), Period.Any(random, world));
        var check = NumberCheck.Any(random, world, subject => tally.Over(period, subject));
        var (start, end) = period.Fluent;
        var fluent = (period.Last, TestFirst: random.OneIn(2)) switch
        {
            ({ } last, true) => check.On(tally.Fluent).InLast(last),
            ({ } last, false) => check.On(tally.Fluent.InLast(last)),
            (null, true) => check.On(tally.Fluent).BetweenDates(start, end),
            (null, false) => check.On(tally.Fluent.BetweenDates(start, end)),
        };
        tally.Json["during"] = period.Json();
        tally.Json[check.Word] = check.Json();
        return new(fluent, tally.Json, subject => check.Passes(tally.Over(period, subject)));
    }
}

using System.Text.Json.Nodes;
using Stickle.Filters;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class DeltaLeaf : LeafKind
{
    public override int Weight => 9;

    public override Question Ask(Random random, World world)
    {
        if (random.OneIn(5))
        {
            var name = RandomValues.AttributeFor(random, "score");
            var number = Filter.Number(name);
            return Ask(random, world, new() { ["number"] = name }, [number.Increased(), number.Decreased(), number.Changed()],
                (period, subject) => subject.ValueOf(name, period.NotPast).Number);
        }

        var tally = Tally.Any(random, world);
        return Ask(
            random, world, tally.Json, [tally.Fluent.Increased(), tally.Fluent.Decreased(), tally.Fluent.Changed()], tally.Over);
    }

    private static Question Ask(
        Random random, World world, JsonObject json, DeltaStep[] steps, Func<Period, Subject, Ratio?> measure)
    {
        var (delta, step) = random.Pick(("increased", steps[0]), ("decreased", steps[1]), ("changed", steps[2]));
        var (before, current) = (Period.Any(random, world), Period.Any(random, world));
        Ratio? Size(Subject subject) =>
            measure(current, subject) - measure(before, subject) is { } change
            && (delta, change.Sign) is ("increased", 1) or ("decreased", -1) or ("changed", not 0)
                ? change.Size()
                : null;

        (json["delta"], json["compareTo"], json["during"]) = (delta, before.Json(), current.Json());
        var untested = step.BetweenDateRanges(before.Fluent, current.Fluent);
        if (random.OneIn(3))
        {
            return new(untested, json, subject => Size(subject) is not null);
        }

        if (random.OneIn(2))
        {
            // From zero, the percentage is above every operand.
            Ratio? Percent(Subject subject) => Size(subject) is not { } size ? null
                : measure(before, subject)!.Value is { Sign: not 0 } baseline ? size.PercentOf(baseline.Size())
                : decimal.MaxValue;
            var share = NumberCheck.Any(random, world, subject => (Percent(subject) - 1e12m)?.Sign < 0 ? Percent(subject) : null);
            (json["percent"], json[share.Word]) = (true, share.Json());
            return new(
                random.Pick(
                    share.On(untested.ByPercent()),
                    share.On(step.ByPercent()).BetweenDateRanges(before.Fluent, current.Fluent),
                    share.On(step.ByPercent().BetweenDateRanges(before.Fluent, current.Fluent))),
                json,
                subject => share.Passes(Percent(subject)));
        }

        var check = NumberCheck.Any(random, world, Size);
        json[check.Word] = check.Json();
        var fluent = random.OneIn(2) ? check.On(untested) : check.On(step).BetweenDateRanges(before.Fluent, current.Fluent);
        return new(fluent, json, subject => check.Passes(Size(subject)));
    }
}

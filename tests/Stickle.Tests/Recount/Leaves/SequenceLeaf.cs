using System.Text.Json.Nodes;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class SequenceLeaf : LeafKind
{
    public override int Weight => 6;

    public override Question Ask(Random random, World world)
    {
        var choices = Dice.Many(3, () => Selection.Any(random, world));
        var (steps, period) = (Dice.Many(random.Pick(2, 2, 3, 3, 4), () => random.Pick(choices)), Period.Any(random, world));
        var within = random.OneIn(5) ? null : Length.Any(random, world);
        var without = random.OneIn(2) ? null : random.Pick([.. choices, Selection.Any(random, world)]);
        var fluent = Filter.Sequence(steps[0].Fluent, steps[1].Fluent, steps.Skip(2).Select(step => step.Fluent));
        var json = new JsonObject { ["sequence"] = new JsonArray([.. steps.Select(step => step.Step())]) };
        json["during"] = period.Json();
        if (within is not null)
        {
            (fluent, json["within"]) = (fluent.Within(within.Span), within.Json);
        }

        if (without is not null)
        {
            (fluent, json["without"]) = (fluent.Without(without.Fluent), without.Step());
        }

        return new(
            period.Last is { } last ? fluent.InLast(last) : fluent.BetweenDates(period.Start.Fluent, period.End.Fluent),
            json,
            subject =>
            {
                var times = steps.ConvertAll(step => step.TimesOf(subject).FindAll(period.Holds));
                var forbidden = without?.TimesOf(subject) ?? [];
                return times[0].Exists(start => times.Skip(1)
                    .Aggregate(new List<DateTimeOffset> { start }, (reached, next) =>
                        next.FindAll(at => reached.Exists(before => before < at)))
                    .Exists(end => !(end - start > within?.Span) && !forbidden.Exists(at => at > start && at < end)));
            });
    }
}

using System.Text.Json.Nodes;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class TimeLeaf : LeafKind
{
    public override int Weight => 4;

    public override Question Ask(Random random, World world)
    {
        var (name, byDay) = (RandomValues.AttributeFor(random, "when"), random.OneIn(2));
        DateTimeOffset? InstantOf(Reading value) => value.Day is { } day ? world.StartOf(day) : value.Instant;
        var bound = InstantOf(random.Pick(world.Subjects).ValueOf(name)) is not { } held ? Bound.Any(random, world)
            : random.Pick(Bound.Of(held, random), Bound.Of(world.DayOf(held), world), Bound.Ago(world.Now - held, world));
        var range = Period.Any(random, world);
        int Order(DateTimeOffset at, Bound to) =>
            byDay || to.Day is not null ? world.DayOf(at).CompareTo(world.DayOf(to.First)) : at.CompareTo(to.First);

        var (target, time) = (byDay ? Filter.Date(name) : Filter.Datetime(name), bound.Fluent);
        var (word, fluent, passes) = random.Pick<(string, Filter, Func<DateTimeOffset, bool>)>(
            ("equalTo", target.EqualTo(time), at => Order(at, bound) == 0),
            ("notEqualTo", target.NotEqualTo(time), at => Order(at, bound) != 0),
            ("before", random.Pick(target.IsBefore(time), target.OccurredBefore(time)), at => Order(at, bound) < 0),
            ("after", random.Pick(target.IsAfter(time), target.OccurredAfter(time)), at => Order(at, bound) > 0),
            ("willOccurBefore", target.WillOccurBefore(time), at => at > world.Now && Order(at, bound) < 0),
            ("willOccurAfter", target.WillOccurAfter(time), at => at > world.Now && Order(at, bound) > 0),
            ("between", target.Between(range.Start.Fluent, range.End.Fluent),
                at => Order(at, range.Start) >= 0 && Order(at, range.End) <= 0));
        return new(
            fluent,
            new() { [byDay ? "date" : "datetime"] = name, [word] = word == "between" ? range.Json() : (JsonNode)bound.Json },
            subject => subject.ValueOf(name).Text is null
                ? word == "notEqualTo"
                : InstantOf(subject.ValueOf(name)) is { } at && passes(at));
    }
}

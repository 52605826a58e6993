using System.Text.Json.Nodes;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class SeenLeaf : LeafKind
{
    public override int Weight => 5;

    public override Question Ask(Random random, World world)
    {
        var (events, first) = (Selection.Any(random, world), random.OneIn(2));
        DateTimeOffset? Seen(Subject subject) => events.TimesOf(subject) is [_, ..] times ? times[first ? 0 : ^1] : null;
        var bound = Seen(random.Pick(world.Subjects)) is not { } held ? Bound.Any(random, world)
            : random.Pick(Bound.Of(held, random), Bound.Of(world.DayOf(held), world), Bound.Ago(world.Now - held, world));
        var range = Period.Any(random, world);
        int Order(DateTimeOffset at, Bound to) => to.Day is { } day ? world.DayOf(at).CompareTo(day) : at.CompareTo(to.First);
        int? Ahead(DateTimeOffset at) => at > world.Now ? Order(at, bound) : null;

        var (target, time) = (first ? Filter.FirstSeen(events.Fluent) : Filter.LastSeen(events.Fluent), bound.Fluent);
        var between = range.Last is { } last ? target.InLast(last) : target.Between(range.Start.Fluent, range.End.Fluent);
        var (word, operand, fluent, never, passes) = random.Pick<(string, JsonNode, Filter, bool, Func<DateTimeOffset, bool>)>(
            ("equalTo", bound.Json, target.EqualTo(time), false, at => Order(at, bound) == 0),
            ("notEqualTo", bound.Json, target.NotEqualTo(time), true, at => Order(at, bound) != 0),
            ("before", bound.Json, target.IsBefore(time), false, at => Order(at, bound) < 0),
            ("after", bound.Json, target.IsAfter(time), false, at => Order(at, bound) > 0),
            ("between", range.Json(), between, false, at => Order(at, range.Start) >= 0 && Order(at, range.End) <= 0),
            random.OneIn(2)
                ? ("willOccurBefore", bound.Json, target.WillOccurBefore(time), false, at => Ahead(at) < 0)
                : ("willOccurAfter", bound.Json, target.WillOccurAfter(time), false, at => Ahead(at) > 0),
            random.OneIn(2)
                ? ("is", "null", target.IsNull(), true, _ => false)
                : ("is", "notNull", target.IsNotNull(), false, _ => true));
        var key = first ? "firstSeen" : "lastSeen";
        var json = events.OfRequests ? new() { [key] = events.Step() } : events.Json(key);
        json[word] = operand;
        return new(fluent, json, subject => Seen(subject) is { } at ? passes(at) : never);
    }
}

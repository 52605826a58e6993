using System.Text.Json.Nodes;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class MemberNumberLeaf : LeafKind
{
    public override int Weight => 5;

    /// <summary>The members' numbers: the current ones, or those at an instant or at the end of a day.</summary>
    public static List<decimal> Numbers(Subject group, string attribute, Bound? asOf, World world) =>
    [
        .. group.Members
            .Select(member => member.ValueOf(
                attribute,
                at => asOf is null || (asOf.Day is { } day ? world.DayOf(at) <= day : at <= asOf.First)).Number)
            .OfType<decimal>(),
    ];

    public override bool CanAsk(World world) => world.Subjects.Exists(subject => subject.Members.Count > 0);

    public override Question Ask(Random random, World world)
    {
        var (name, asOf) = (RandomValues.AttributeFor(random, "score"), random.OneIn(2) ? Bound.Any(random, world) : null);
        var target = Filter.MemberNumber(name);
        var (word, step) = random.Pick(
            ("count", target.Count()),
            ("sum", target.Sum()),
            ("avg", target.Avg()),
            ("min", target.Min()),
            ("max", target.Max()));
        Ratio? Measure(Subject group) => (word, Numbers(group, name, asOf, world)) switch
        {
            ("count", var numbers) => (Ratio)numbers.Count,
            ("sum", var numbers) => (Ratio)numbers.Sum(),
            (_, []) => null,
            ("avg", var numbers) => ((Ratio)numbers.Sum()).Over(numbers.Count),
            ("min", var numbers) => (Ratio)numbers.Min(),
            (_, var numbers) => (Ratio)numbers.Max(),
        };

        var check = NumberCheck.Any(random, world, Measure);
        var json = new JsonObject { ["memberNumber"] = name, ["aggregate"] = word, [check.Word] = check.Json() };
        if (asOf is not null)
        {
            json["asOf"] = asOf.Json;
        }

        return new(asOf is null ? check.On(step) : check.On(step.AsOf(asOf.Fluent)), json, group => check.Passes(Measure(group)));
    }
}

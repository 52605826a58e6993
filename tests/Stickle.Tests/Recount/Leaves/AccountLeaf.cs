using System.Text.Json.Nodes;
using static Stickle.Tests.Groups.OrgDb;

namespace Stickle.Tests.Recount.Leaves;

/// <summary>A question about the members or the groups of one other model, which may itself be such a question.</summary>
internal sealed class AccountLeaf : LeafKind
{
    public override int Weight => 12;

    public override bool CanAsk(World world) => world.Models.Count > 1 && world.Nesting < 3;

    // Most random ones match every group or none, so it tries a few.
    public override Question Ask(Random random, World world) => Enumerable.Range(0, 3)
        .Select(_ => Draw(random, world))
        .FirstOrDefault(question => world.Subjects.DistinctBy(question.Matches).Count() > 1) ?? Draw(random, world);

    private static Question Draw(Random random, World world)
    {
        var own = world.Models.FindIndex(model => model.Contains(world.Subjects[0]));
        var other = random.Pick([.. Enumerable.Range(0, world.Models.Count).Where(model => model != own)]);
        var (others, name) = (world.Models[other], new[] { "person", "team", "org" }[other]);
        var inner = world.About(others, () => Question.Tree(random, world, depth: random.OneIn(4) ? 1 : 0));
        var json = new JsonObject { [other > own ? "memberOf" : "members"] = inner.Json };

        // A team has one model of members and one of groups, so it need not name them.
        var named = own != 1 || random.OneIn(2);
        if (named)
        {
            json["model"] = name;
        }

        if (other > own)
        {
            return new(
                !named ? Filter.MemberOf(inner.Fluent)
                    : other == 1 ? Filter.MemberOf<Team>(inner.Fluent)
                    : Filter.MemberOf<Org>(inner.Fluent),
                json,
                subject => others.Exists(group => group.Members.Contains(subject) && inner.Matches(group)));
        }

        var count = random.Next(1, 5);
        var step = !named ? Filter.Members(inner.Fluent)
            : other == 1 ? Filter.Members<Team>(inner.Fluent)
            : Filter.Members<Person>(inner.Fluent);
        var (key, operand, fluent, passes) = random.Pick<(string, JsonNode, Filter, Func<IEnumerable<Subject>, bool>)>(
            ("match", "any", step.Any(), members => members.Any(inner.Matches)),
            ("match", "all", step.All(), members => members.All(inner.Matches)),
            ("match", "none", step.None(), members => !members.Any(inner.Matches)),
            ("atLeast", count, step.AtLeast(count), members => members.Count(inner.Matches) >= count));
        json[key] = operand;
        return new(fluent, json, group => passes(group.Members.Where(others.Contains)));
    }
}

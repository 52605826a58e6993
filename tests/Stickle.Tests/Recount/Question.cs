using System.Text.Json.Nodes;

namespace Stickle.Tests.Recount;

/// <summary>One filter three times over: in the fluent API, as JSON, and as the recount that says who should match.</summary>
internal sealed record Question(Filter Fluent, JsonObject Json, Func<Subject, bool> Matches)
{
    private static readonly LeafKind[] Kinds =
    [
        .. typeof(LeafKind).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(LeafKind)))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .Select(type => (LeafKind)Activator.CreateInstance(type)!)
            .SelectMany(kind => Enumerable.Repeat(kind, kind.Weight)),
    ];

    public static Question Leaf(Random random, World world) =>
        random.Pick([.. Kinds.Where(kind => kind.CanAsk(world))]).Ask(random, world);

    public static Question Tree(Random random, World world, int depth)
    {
        if (depth == 0 || random.OneIn(4))
        {
            return Leaf(random, world);
        }

        if (random.OneIn(4))
        {
            var inner = Tree(random, world, depth - 1);
            return new(!inner.Fluent, new() { ["not"] = inner.Json }, subject => !inner.Matches(subject));
        }

        var parts = Dice.Many(random.OneIn(12) ? random.Next(2) : random.Pick(2, 2, 3), () => Tree(random, world, depth - 1));
        var filters = parts.ConvertAll(part => part.Fluent);
        var json = new JsonArray([.. parts.Select(part => part.Json)]);
        var operators = parts.Count > 0 && random.OneIn(2);
        return random.OneIn(2)
            ? new(
                operators ? filters.Aggregate((left, right) => left & right) : Filter.All(filters),
                new() { ["all"] = json },
                subject => parts.TrueForAll(part => part.Matches(subject)))
            : new(
                operators ? filters.Aggregate((left, right) => left | right) : Filter.Any(filters),
                new() { ["any"] = json },
                subject => parts.Exists(part => part.Matches(subject)));
    }

    /// <summary>The filter by one of the three ways to it, with the way's name.</summary>
    public (Filter Filter, string Way) AnyWay(Random random) => random.Next(3) switch
    {
        0 => (Fluent, "fluent"),
        1 => (Filter.FromJson(Json.ToJsonString()), "JSON"),
        _ => (Filter.FromJson(Fluent.ToJson()), "round trip"),
    };
}

/// <summary>Makes random conditions of one kind, each with its recount. Every subclass takes part without being listed.</summary>
internal abstract class LeafKind
{
    /// <summary>Its share of the random conditions.</summary>
    public virtual int Weight => 1;

    public virtual bool CanAsk(World world) => true;

    public abstract Question Ask(Random random, World world);
}

using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Tests.Recount.Leaves;

namespace Stickle.Tests.Recount;

/// <summary>
/// An event's properties. A property is tested as an attribute is, so the recount holds each object in them as a subject with
/// attributes, under the path that leads to it.
/// </summary>
internal sealed record RandomProperties(JsonObject Json, Dictionary<string, Subject> Objects)
{
    private static readonly (string Path, string[] Keys)[] Places =
        [("", []), ("", []), ("cart.", ["cart"]), (@"cart.a\.b\\.", ["cart", @"a.b\"])];

    private static readonly LeafKind[] Kinds =
        [new NumberLeaf(), new TextLeaf(), new TextLeaf(), new BooleanLeaf(), new TimeLeaf(), new NullLeaf(), new ListLeaf()];

    public static RandomProperties? Any(Random random, World world)
    {
        if (random.OneIn(6))
        {
            return null;
        }

        var properties = new RandomProperties([], []);
        foreach (var (path, keys) in Places[1..].Where(_ => !random.OneIn(5)))
        {
            var owner = keys.Aggregate(properties.Json, (outer, key) => (outer[key] ??= new JsonObject()).AsObject());
            var holder = properties.Objects[path] = new(0);
            foreach (var name in RandomValues.Attributes.Where(_ => !random.OneIn(4)))
            {
                var value = RandomValues.Any(random, world, name);
                holder.Settings.Add(new(default, ByClock: false, name, value));
                owner[name] = value.Sent switch
                {
                    decimal number => number * random.Pick(1m, 1.00m),
                    bool flag => flag,
                    _ => (JsonNode?)value.Text,
                };
            }
        }

        return properties;
    }

    /// <summary>The path of a property that is usually a number, and the way to its value.</summary>
    public static (string Path, Func<Act, decimal?> Of) AnyNumber(Random random)
    {
        var (place, name) = (random.Pick(Places).Path, RandomValues.AttributeFor(random, "score"));
        return (place + name, act => At(act, place).ValueOf(name).Number);
    }

    public static (Filter Fluent, JsonObject Json, Func<Act, bool> Passes) AnyFilter(Random random, World world, int depth = 2)
    {
        if (depth == 0 || !random.OneIn(3))
        {
            var (place, test) = (random.Pick(Places).Path, random.Pick(Kinds).Ask(random, world));
            var (key, name) = test.Json.First();
            test.Json[key] = place + (string)name!;
            return (
                place is "" ? test.Fluent : Filter.FromJson(test.Json.ToJsonString()),
                test.Json,
                act => test.Matches(At(act, place)));
        }

        var (one, other) = (AnyFilter(random, world, depth - 1), AnyFilter(random, world, depth - 1));
        return random.Next(3) switch
        {
            0 => (!one.Fluent, new() { ["not"] = one.Json }, act => !one.Passes(act)),
            1 => (one.Fluent & other.Fluent, Both("all"), act => one.Passes(act) && other.Passes(act)),
            _ => (one.Fluent | other.Fluent, Both("any"), act => one.Passes(act) || other.Passes(act)),
        };

        JsonObject Both(string junction) => new() { [junction] = new JsonArray(one.Json, other.Json) };
    }

    public JsonElement Sent() => JsonSerializer.SerializeToElement(Json);

    public override string ToString() => Json.ToJsonString();

    private static Subject At(Act act, string place) => act.Properties?.Objects.GetValueOrDefault(place) ?? new(0);
}

using System.Text.Json.Nodes;

namespace Stickle.Tests.Recount.Leaves;

internal sealed class ListLeaf : LeafKind
{
    public override int Weight => 2;

    public override Question Ask(Random random, World world)
    {
        var (isIn, count) = (random.OneIn(2), random.Pick(0, 1, 3, 3, 8));
        var word = isIn ? "in" : "notIn";
        if (random.OneIn(2))
        {
            var label = RandomValues.AttributeFor(random, "label");
            var texts =
                Dice.Many(count, () => random.Pick(world.Subjects).ValueOf(label).Text ?? random.Pick(RandomValues.Texts));
            return new(
                isIn ? Filter.Text(label).In(texts) : Filter.Text(label).NotIn(texts),
                new() { ["text"] = label, [word] = new JsonArray([.. texts.Select(text => (JsonNode)text)]) },
                subject => texts.Contains(subject.ValueOf(label).Text!) == isIn);
        }

        var name = RandomValues.AttributeFor(random, "score");
        var numbers = Dice.Many(count, () => (random.Pick(world.Subjects).ValueOf(name).Number ?? 0) + 0.00m);
        return new(
            isIn ? Filter.Number(name).In(numbers) : Filter.Number(name).NotIn(numbers),
            new() { ["number"] = name, [word] = new JsonArray([.. numbers.Select(number => (JsonNode)number)]) },
            subject => subject.ValueOf(name) switch
            {
                { Text: null } => !isIn,
                { Number: { } number } => numbers.Contains(number) == isIn,
                _ => false,
            });
    }
}

namespace Stickle.Tests.Recount.Leaves;

internal sealed class NumberLeaf : LeafKind
{
    public override Question Ask(Random random, World world)
    {
        var name = RandomValues.AttributeFor(random, "score");
        var check = NumberCheck.Any(random, world, subject => subject.ValueOf(name).Number);
        return new(
            check.On(Filter.Number(name)),
            new() { ["number"] = name, [check.Word] = check.Json() },
            subject => subject.ValueOf(name).Text is null
                ? check.Word == "notEqualTo"
                : check.Passes(subject.ValueOf(name).Number));
    }
}

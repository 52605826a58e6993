namespace Stickle.Tests.Recount.Leaves;

internal sealed class BooleanLeaf : LeafKind
{
    public override Question Ask(Random random, World world)
    {
        var name = RandomValues.AttributeFor(random, "flag");
        var target = Filter.Boolean(name);
        var (word, fluent, wanted, orMissing) = random.Pick(
            ("true", target.IsTrue(), true, false),
            ("false", target.IsFalse(), false, false),
            ("notTrue", target.IsNotTrue(), false, true),
            ("notFalse", target.IsNotFalse(), true, true));
        return new(
            fluent,
            new() { ["boolean"] = name, ["is"] = word },
            subject => subject.ValueOf(name).Text is null ? orMissing : subject.ValueOf(name).Boolean == wanted);
    }
}

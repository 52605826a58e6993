namespace Stickle.Tests.Recount.Leaves;

internal sealed class NullLeaf : LeafKind
{
    public override Question Ask(Random random, World world)
    {
        var (name, missing) = (random.Pick(RandomValues.Attributes), random.OneIn(2));
        var (key, isNull, isNotNull) = random.Pick(
            ("number", Filter.Number(name).IsNull(), Filter.Number(name).IsNotNull()),
            ("text", Filter.Text(name).IsNull(), Filter.Text(name).IsNotNull()),
            ("boolean", Filter.Boolean(name).IsNull(), Filter.Boolean(name).IsNotNull()),
            ("date", Filter.Date(name).IsNull(), Filter.Date(name).IsNotNull()),
            ("datetime", Filter.Datetime(name).IsNull(), Filter.Datetime(name).IsNotNull()));
        return new(
            missing ? isNull : isNotNull,
            new() { [key] = name, ["is"] = missing ? "null" : "notNull" },
            subject => subject.ValueOf(name).Text is null == missing);
    }
}
